#pragma once

#include "base/dense/matrix.h"

namespace arcwave::internal
{
  /// The left singular vectors of `a` whose singular values exceed `threshold`. They are found from
  /// the Gram matrix, so the threshold must be above about 1e-6 of the largest.
  Matrix
  dominant_range(ConstView a, double threshold);
} // namespace arcwave::internal
