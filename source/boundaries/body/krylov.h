#pragma once

#include "base/dense/matrix.h"

#include <functional>

namespace arcwave::internal
{
  /// GMRES in complex arithmetic, which keeps its directions for further right-hand sides. Neither
  /// deal.II nor Belos has one, and their real forms would take twice the iterations, each of which
  /// solves with the body's matrix.
  class KrylovSpace
  {
  public:
    KrylovSpace(Index n_unknowns, std::function<Matrix(const Matrix &)> apply);

    /// The solution of least residual. The space grows until the norm of that is below `target`, or
    /// by `most_steps` directions.
    Matrix
    solve(Matrix b, double target, Index most_steps);

    /// The products with the operator so far.
    Index
    size() const
    {
      return triangle.size();
    }

  private:
    /// Returns false, and changes nothing, if the space has that direction or its image already.
    bool
    extend(Matrix direction);

    std::function<Matrix(const Matrix &)> apply;
    /// Both are orthonormal, and the operator takes `directions` to `images` times `triangle`.
    Matrix                            directions, images;
    std::vector<std::vector<Complex>> triangle;
  };
} // namespace arcwave::internal
