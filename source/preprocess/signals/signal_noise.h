#pragma once

// Tells a pulse from its noise. Noise goes on at all times, and a pulse does not. Frequencies are
// in cycles per sample.

#include "base/types.h"

#include <optional>
#include <vector>

namespace arcwave::internal
{
  /// The standard deviation of normal noise, from the median of the sizes, or 0 without values.
  double
  robust_deviation(std::vector<double> values);

  struct WhiteNoise
  {
    /// The standard deviation.
    double level;
    /// Whether it comes with the pulse alone, as rounding does where no other noise stirs it.
    bool is_rounding;
  };

  /// Kinks and jumps do not count.
  WhiteNoise
  find_white_noise(const std::vector<double> &values);

  /// The level at which the record rests before or after its pulse, or 0 if it shows none. Without
  /// `noise`, both ends must rest at that level.
  double
  resting_level(const std::vector<double> &values, std::optional<double> noise);

  struct BandEnd
  {
    double frequency;
    /// About the pulse's spectrum in the top fifth of the samples' band, relative to its peak.
    double top_share;
  };

  /// The highest frequency at which a pulse stands out from the noise, which may have any colour
  /// and is at least the white `noise`.
  std::optional<BandEnd>
  find_band_end(const std::vector<double> &values, const WhiteNoise &noise);
} // namespace arcwave::internal
