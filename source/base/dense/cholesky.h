#pragma once

#include "base/dense/symmetric_matrix.h"

#include <optional>

namespace arcwave::internal
{
  /// The factors +-U^T U of a real matrix that is positive or negative definite. They take an
  /// eighth of the work of a complex LU, and a quarter of its memory.
  class Cholesky
  {
  public:
    /// Of the real part of `matrix`, or nothing if that is not definite.
    static std::optional<Cholesky>
    of(const SymmetricMatrix<Complex> &matrix);

    /// b = A^-1 b. The matrix is its own transpose.
    void
    solve(View b, bool transpose = false) const;

    void
    solve_in_own_precision(const View b) const
    {
      solve(b);
    }

    Index
    n_bytes() const;

  private:
    static constexpr Index width = 192;

    /// One step of the substitution with U^T: the rows of b that belong to panel k.
    void
    substitute_down(Index k, BasicView<double> b) const;

    /// Columns of U, each down to the end of its diagonal block.
    std::vector<RealMatrix> panels;
    double                  sign = 1;
  };

  /// Replaces the upper triangle of a symmetric matrix by U, where the matrix is U^T U, with no
  /// conjugation and no pivoting. Gives up at a pivot whose size is not above `least_pivot`, or
  /// that is real and negative.
  template <typename Number>
  [[nodiscard]] bool
  factor_symmetric(BasicView<Number> a, double least_pivot);
} // namespace arcwave::internal
