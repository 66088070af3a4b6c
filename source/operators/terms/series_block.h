#pragma once

#include "hmatrix/generator.h"
#include "spaces/domain.h"

namespace arcwave::internal
{
  /// The block of a SeriesBasis. It samples the kernel's two parts until both are resolved to
  /// `accuracy`, treats the logarithm by product quadrature, and takes a cosine transform in each
  /// direction: O(n^2 log n) work.
  hmatrix::Generator::DiagonalBlock
  assemble_series_block(const Domain &domain, Index arc, Index n_modes, double accuracy);

  /// About the number of samples that this takes in each direction, from a few rows alone.
  Index
  series_samples(const Domain &domain, Index arc, Index n_modes, double accuracy);
} // namespace arcwave::internal
