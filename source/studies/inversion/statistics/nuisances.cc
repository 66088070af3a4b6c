#include "studies/inversion/statistics/nuisances.h"

#include "base/errors.h"

namespace arcwave::internal
{
  namespace
  {
    /// Book values of the speeds of a metal are good to about 1%, and nominal thicknesses to 2%.
    constexpr double speed_spread = 0.01, thickness_spread = 0.02;
    /// Beyond this share, the solid is another one.
    constexpr double solid_limit = 0.1;
    /// The elements of a sound probe agree to about 1 dB, and to this share of a period.
    constexpr double gain_spread = 0.1, delay_spread = 0.02;
    /// A longer delay, in periods, could pass for one of the other sign.
    constexpr double delay_limit = 0.5;

    /// The assumed spread counts as so many observations when the scatter is learnt. It then
    /// decides only where the data say nothing.
    constexpr double weight_of_spread = 0.2;
    /// The scatter of a scale is at least this multiple of its distance from 1.
    constexpr double scale_room = 3;
  } // namespace

  double
  spread_within(const std::optional<double> &bound, const double usual)
  {
    return bound ? *bound / std::sqrt(3.) : usual;
  }

  Nuisances::Nuisances(const Choice &choice, const FitSettings &settings)
  {
    for (const auto &[name, bound] : {std::pair("gain", settings.gain_bound),
                                      {"delay", settings.delay_bound},
                                      {"speed", settings.speed_bound},
                                      {"thickness", settings.thickness_bound},
                                      {"scale", settings.scale_bound},
                                      {"bow", settings.bow_bound}})
      if (bound && !(*bound >= 0 && std::isfinite(*bound)))
        reject("the ", name, " bound must be finite and not negative, and is ", *bound);
    for (const auto &[name, bound] :
         {std::pair("speed", settings.speed_bound), {"thickness", settings.thickness_bound}})
      if (bound > solid_limit)
        reject("the ", name, " bound is a share of the nominal value, of at most ", solid_limit,
               ", and is ", *bound);

    const auto add = [&](const Kind kind, const Index size, const std::optional<double> &bound,
                         const double usual_spread, const double usual_limit) {
      const double spread = spread_within(bound, usual_spread);
      groups[kind]        = {kinds.size(), spread > 0 ? size : 0, spread, spread,
                             bound.value_or(usual_limit)};
      kinds.resize(kinds.size() + groups[kind].size, kind);
    };
    const Index n_speeds = choice.mean_frequency > 0 ? 1 : 0;
    add(thickness, choice.has_thickness ? 1 : 0, settings.thickness_bound, thickness_spread,
        solid_limit);
    add(speed_ratio, n_speeds, settings.speed_bound, speed_spread, solid_limit);
    add(speed, n_speeds, settings.speed_bound, speed_spread, solid_limit);
    n_of_solid = choice.stretches_time ? groups[speed].first : kinds.size();
    add(scale, choice.has_scale ? 2 : 0, settings.scale_bound, gain_spread, infinity);
    for (const Kind kind : {sending_gain, receiving_gain})
      add(kind, choice.n_elements, settings.gain_bound, gain_spread, infinity);
    if (choice.mean_frequency > 0)
      add(delay, choice.n_elements, settings.delay_bound, delay_spread / choice.mean_frequency,
          delay_limit / choice.mean_frequency);
    offsets.resize(kinds.size());
  }

  void
  Nuisances::move(const Index place, const double change)
  {
    const double limit = group_of(place).limit;
    offsets[place]     = std::clamp(offsets[place] + change, -limit, limit);
  }

  double
  Nuisances::penalty() const
  {
    double sum = 0;
    for (Index place = 0; place < size(); ++place)
      sum += square(offsets[place] / group_of(place).scatter);
    return sum;
  }

  void
  Nuisances::learn(const std::vector<double> &means, const std::vector<double> &variances)
  {
    for (const Kind kind : {sending_gain, receiving_gain, delay})
      {
        Group &group   = groups[kind];
        double squares = weight_of_spread * square(group.spread), count = weight_of_spread;
        for (Index place = group.first; place < group.first + group.size; ++place)
          {
            squares += square(std::min(std::abs(means[place]), group.limit));
            count += std::max(1 - variances[place] / square(group.scatter), 0.);
          }
        group.scatter = std::sqrt(squares / count);
      }
    widen_for_scale();
  }

  void
  Nuisances::widen_for_scale()
  {
    groups[scale].scatter =
      std::max(groups[scale].spread, scale_room * std::hypot((*this)(scale, 0), (*this)(scale, 1)));
  }

  std::map<std::string, Nuisance>
  Nuisances::report(const BasicView<const double> covariance,
                    const Material               &material,
                    const std::optional<Surface> &surface) const
  {
    std::map<std::string, Nuisance> named;
    const auto add = [&](const char *name, const Kind kind, const double nominal,
                         const double unit) {
      for (Index k = 0; k < groups[kind].size; ++k)
        {
          const Index at  = groups[kind].first + k;
          Nuisance   &own = named[name];
          own.values.push_back((kind == scale && k == 1 ? 0 : nominal) + unit * offsets[at]);
          own.standard_deviations.push_back(unit * std::sqrt(covariance(at, at)));
          own.is_at_bound |= std::abs(offsets[at]) >= groups[kind].limit;
        }
    };
    const double mu = material.mu().real(), density = material.density(),
                 p_speed = std::sqrt((material.lambda().real() + 2 * mu) / density),
                 s_speed = std::sqrt(mu / density) * (1 + (*this)(speed)),
                 depth   = surface ? surface->thickness.value_or(0) : 0;
    add("p_wave_speed", speed, p_speed, p_speed);
    add("s_wave_speed", speed_ratio, s_speed, s_speed);
    add("thickness", thickness, depth, depth);
    add("scale", scale, 1, 1);
    add("sending_gains", sending_gain, 1, 1);
    add("receiving_gains", receiving_gain, 1, 1);
    add("delays", delay, 0, 1);
    if (groups[speed].size > 0)
      {
        const Index i = groups[speed].first, j = groups[speed_ratio].first;
        named["s_wave_speed"].standard_deviations = {
          s_speed *
          std::sqrt(std::max(covariance(i, i) + 2 * covariance(i, j) + covariance(j, j), 0.))};
      }
    return named;
  }
} // namespace arcwave::internal
