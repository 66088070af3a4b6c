#include "base/spectral/resolution.h"

#include "base/spectral/transform.h"

#include <algorithm>

namespace arcwave::internal
{
  namespace
  {
    /// Symmetric data has zero modes, and aliasing cancels the last few, so the plateau must be
    /// longer than either effect.
    Index
    plateau_length(const Index n)
    {
      return std::max<Index>(3, n / 10);
    }
  } // namespace

  double
  envelope(const std::vector<double> &magnitudes, const Index begin, const Index end)
  {
    double largest = 0;
    for (Index m = begin; m < std::min(end, magnitudes.size()); ++m)
      if (!(magnitudes[m] <= largest))
        largest = std::isnan(magnitudes[m]) ? infinity : magnitudes[m];
    return largest;
  }

  std::optional<Resolution>
  resolve(const std::vector<double> &magnitudes, const double threshold, const double noise_ceiling)
  {
    const Index n      = magnitudes.size();
    const Index length = plateau_length(n);
    if (n <= length)
      return {};

    double       level = threshold;
    const double tail  = envelope(magnitudes, n - length, n);
    if (tail > threshold)
      {
        const double before = envelope(magnitudes, n - std::min(n, 2 * length), n);
        if (!(tail <= noise_ceiling) || before > 3 * tail)
          return {};
        level = 1.5 * before;
      }
    Index n_modes = n - length;
    while (n_modes > 0 && magnitudes[n_modes - 1] <= level)
      --n_modes;
    return Resolution{n_modes, level};
  }

  Index
  samples_for(const Index n_modes)
  {
    return transform_size(n_modes + std::max<Index>(3, n_modes / 9 + 1));
  }

  Index
  refined_samples(const std::vector<double> &magnitudes, const double threshold)
  {
    const Index  n      = magnitudes.size();
    const Index  length = std::min(plateau_length(n), n / 3);
    const double tail   = envelope(magnitudes, n - length, n);
    const double decay =
      std::log(envelope(magnitudes, n - 3 * length, n) / tail) / static_cast<double>(2 * length);
    const double missing = std::log(tail / threshold) / decay;
    const auto   count   = static_cast<double>(n);
    return transform_size(n + static_cast<Index>(missing >= 0 ?
                                                   std::clamp(1.3 * missing, count / 8 + 1, count) :
                                                   count));
  }
} // namespace arcwave::internal
