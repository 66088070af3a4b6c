#pragma once

/**
 * @file
 * What is done to a measured signal.
 */

#include <optional>

namespace arcwave
{
  /** What Signal::measured() did to its samples. */
  struct SignalCleaning
  {
    /** The level at rest, which was subtracted. */
    double offset = 0;
    /** The end of the band that was kept, in cycles. None if the samples were not filtered. */
    std::optional<double> highest_frequency;
    /** The times of the first and the last sample that were kept. The others are noise alone. */
    double begin = 0;
    /** See #begin. */
    double end = 0;
    /** The rms of what the filter took from the pulse, relative to the largest sample. */
    double removed = 0;
  };
} // namespace arcwave
