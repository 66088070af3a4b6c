#include "program/run/studies/early_arrivals.h"

#include <cmath>

namespace arcwave::app
{
  using io::Json;

  namespace
  {
    /// A point is at rest below this share of its largest displacement. That passes over the tails
    /// of a wavelet, and the noise before a measured pulse.
    constexpr double resting_share = 0.03;

    /// Below so many times the estimated error, a motion may be no more than that error.
    constexpr double error_margin = 3;

    using Components = std::vector<std::vector<double>>;

    /// NaN, as at a point force, does not count.
    double
    largest_displacement(const Components &components)
    {
      double largest = 0;
      for (const std::vector<double> &values : components)
        for (const double value : values)
          largest = std::fmax(largest, std::abs(value));
      return largest;
    }

    /// The number of the first time at which the threshold is exceeded, or that of all times.
    std::size_t
    first_motion(const Components &components, const double threshold)
    {
      std::size_t first = components[0].size();
      for (const std::vector<double> &values : components)
        for (std::size_t k = 0; k < first; ++k)
          if (std::abs(values[k]) > threshold)
            first = k;
      return first;
    }
  } // namespace

  std::vector<Json>
  describe_early_arrivals(const PulseProblem                                        &pulse,
                          const std::function<PulseProblem::Response(unsigned int)> &response,
                          const std::vector<PulseProblem::Traces>                   &traces)
  {
    std::vector<Json> arrivals(traces.size());
    if (pulse.earliest_time() >= 0)
      return arrivals;
    // The highest frequency lies far out in the tail of the spectrum, so two samples in its period
    // are several in that of the pulse.
    const double        step = io::pi / std::abs(pulse.frequency(pulse.n_frequencies() - 1));
    std::vector<double> times(static_cast<std::size_t>(-pulse.earliest_time() / step) + 1);
    for (std::size_t k = 0; k < times.size(); ++k)
      times[k] = -step * static_cast<double>(times.size() - 1 - k);
    const std::vector<PulseProblem::Traces> before = pulse.synthesize(response, times);

    for (std::size_t load = 0; load < traces.size(); ++load)
      {
        const double error = traces[load].error_estimate * traces[load].reference_displacement;
        std::size_t  first = times.size();
        for (std::size_t point = 0; point < before[load].displacements.size(); ++point)
          {
            const Components &early = before[load].displacements[point];
            const double      peak  = std::max(largest_displacement(early),
                                               largest_displacement(traces[load].displacements[point]));
            if (const std::size_t own =
                  first_motion(early, std::max(resting_share * peak, error_margin * error));
                own < first)
              {
                first          = own;
                arrivals[load] = {{"point", point}, {"time", times[first] - step}};
              }
          }
      }
    return arrivals;
  }
} // namespace arcwave::app
