#pragma once

#include "base/types.h"

#include <optional>
#include <vector>

namespace arcwave::internal
{
  struct Resolution
  {
    /// The number of leading modes to keep.
    Index n_modes;
    /// A bound for each mode that is dropped.
    double level;
  };

  /// The one rule for "resolved". It takes the magnitudes of all the modes that a sampling gave,
  /// and asks for a plateau at their end: either below `threshold`, or flat and below
  /// `noise_ceiling`, where it can only be the rounding errors of the samples. Without one, sample
  /// more finely.
  std::optional<Resolution>
  resolve(const std::vector<double> &magnitudes, double threshold, double noise_ceiling);

  /// The number of samples that leaves room for a plateau after so many modes.
  Index
  samples_for(Index n_modes);

  /// The number of samples to try after `magnitudes` were found unresolved, from their decay.
  Index
  refined_samples(const std::vector<double> &magnitudes, double threshold);

  /// The largest of the magnitudes in [begin, end), or 0 if there is none.
  double
  envelope(const std::vector<double> &magnitudes, Index begin, Index end);
} // namespace arcwave::internal
