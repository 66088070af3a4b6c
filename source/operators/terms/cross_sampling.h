#pragma once

// Two ways from the kernel between two arcs to its modes. Both report the spectrum in each
// direction, so that the caller can judge the sampling over the whole block.

#include "hmatrix/cross_approximation.h"
#include "spaces/discretization.h"

namespace arcwave::internal
{
  /// Index 0 is the arc of the rows, and index 1 that of the columns.
  struct CrossSampling
  {
    const Domain        &domain;
    std::array<Index, 2> arcs;
    std::array<Index, 2> n_samples;
    std::array<Index, 2> most_modes;
  };

  struct CrossModes
  {
    /// A dense result is held as `left`.
    LowRank factors;
    /// The scaled size of each of the n_samples modes.
    std::array<std::vector<double>, 2> spectra;
  };

  /// Samples the whole block, in strips so that memory grows with the modes and not the samples.
  CrossModes
  sample_whole(const CrossSampling &sampling);

  /// Samples some rows and columns, beginning at the parameter `closest` of the rows' arc. Returns
  /// nothing if the rank is not low, or if rounding errors, of the relative size `noise`, would
  /// hide errors of the size `accuracy`.
  std::optional<CrossModes>
  sample_crosses(const CrossSampling &sampling, double closest, double accuracy, double noise);
} // namespace arcwave::internal
