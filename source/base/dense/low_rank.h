#pragma once

// Decompositions that reveal the rank of a dense matrix, through LAPACK.

#include "base/dense/matrix.h"

namespace arcwave::internal
{
  /// The left singular vectors of `a` whose singular values exceed `threshold`. They are found from
  /// the Gram matrix, so the threshold must be above about 1e-6 of the largest.
  Matrix
  dominant_range(ConstView a, double threshold);

  /// An interpolative decomposition a ~ a(:, skeleton) weights^T.
  template <typename Number>
  struct Interpolation
  {
    /// In ascending order.
    std::vector<Index> skeleton;
    /// One row for each column of `a`, and one column for each member of the skeleton.
    BasicMatrix<Number> weights;
  };

  template <typename Number>
  Interpolation<Complex>
  as_complex(Interpolation<Number> given)
  {
    if constexpr (std::is_same_v<Number, Complex>)
      return given;
    else
      return {std::move(given.skeleton), Matrix(given.weights.view())};
  }

  /// Keeps columns until none of the others is farther than `threshold` from their span.
  template <typename Number>
  Interpolation<Number>
  interpolate_columns(BasicMatrix<Number> a, double threshold);

  /// The same from the upper triangle of a^H a, for a threshold above 2e-7 of the longest column.
  template <typename Number>
  Interpolation<Number>
  interpolate_from_gram(BasicMatrix<Number> gram, double threshold);
} // namespace arcwave::internal
