#include "boundaries/layered/wavenumber_rule.h"

#include "base/errors.h"
#include "base/spectral/legendre.h"
#include "boundaries/layered/crossover.h"
#include "kernels/exponentials.h"

namespace arcwave::internal
{
  namespace
  {
    constexpr double most_nodes = 2e6;

    /// The sizes of a panel, of which the first decides whether it is halved.
    constexpr std::array<Index, 6> panel_sizes{{32, 26, 20, 16, 12, 8}};
    /// The radians of exp(i k x) that the largest can take at any accuracy of use.
    constexpr double most_phase = 80;
    /// Panels are judged against the echo of a source at the face. That is far more than arrives.
    constexpr double panel_share = 3e-3;
    /// Below the real axis, exp(i k x) grows by up to the exponential of this.
    constexpr double most_growth = 2;

    void
    require_few(const double n_nodes, const Separation &separation)
    {
      if (!(n_nodes <= most_nodes))
        reject("the echoes of the surface over a distance of ", separation.width,
               " need more than the limit of ", most_nodes, " wavenumbers");
    }

    /// Parts of the integrand that have all its poles and its fastest oscillations.
    struct Samples
    {
      std::array<Complex, 8> sums{};
      /// The integrals of their size, and of their rounding errors.
      double size = 0, noise = 0;

      Samples &
      operator+=(const Samples &other)
      {
        for (Index i = 0; i < sums.size(); ++i)
          sums[i] += other.sums[i];
        size += other.size;
        noise += other.noise;
        return *this;
      }

      double
      distance(const Samples &other) const
      {
        double largest = 0;
        for (Index i = 0; i < sums.size(); ++i)
          largest = std::max(largest, magnitude(sums[i] - other.sums[i]));
        return largest;
      }
    };

    /// Appends Gauss panels to a rule.
    class PanelMaker
    {
    public:
      PanelMaker(const LayeredMedium          &layered_medium,
                 const Separation             &separation,
                 std::function<double(double)> filter,
                 const double                  accuracy,
                 WavenumberRule               &rule)
        : layered_medium(layered_medium)
        , separation(separation)
        , filter(std::move(filter))
        , tolerance(panel_share * separation.accuracy_of_terms(layered_medium.medium, accuracy))
        , rule(rule)
      {}

      void
      add_leg(const Complex from, const Complex to)
      {
        const double n = std::ceil(magnitude(to - from) * separation.width / most_phase + 1e-9);
        require_few(n * static_cast<double>(panel_sizes[0]), separation);
        for (Index j = 0; j < static_cast<Index>(n); ++j)
          {
            const Complex a = from + (to - from) * (static_cast<double>(j) / n),
                          b = from + (to - from) * (static_cast<double>(j + 1) / n);
            add_panels(a, b, integrate(a, b, panel_sizes[0]));
          }
      }

      /// Legs that grow with the wavenumber.
      void
      add_real_legs(double from, const double to)
      {
        for (; from > 0 && 3 * from < to; from *= 2)
          add_leg(from, 2 * from);
        if (from < to)
          add_leg(from, to);
      }

      double
      rounding() const
      {
        return total.noise > 0 ? total.noise / std::max(total.size, length) : 0;
      }

    private:
      Samples
      integrate(const Complex from, const Complex to, const Index n) const
      {
        const Medium    &medium = layered_medium.medium;
        const GaussRule &gauss  = GaussRule::of_size(n);
        const double     attenuation =
          (medium.n_components() == 2 ? medium.pressure_wavenumber : medium.shear_wavenumber)
            .imag() *
          separation.least_depth;
        Samples result;
        for (Index j = 0; j < n; ++j)
          {
            const Mode             mode(medium, (from + to + gauss.t[j] * (to - from)) / 2.);
            const Reflection       reflection = layered_medium.reflection(mode);
            const FaceAmplitudes   echo       = reflection.echoes(1, {{{{1, 0.7}}, {}}});
            std::array<Complex, 5> waves{
              {attenuation - mode.shear_decay * separation.least_depth,
               attenuation - mode.pressure_decay * separation.least_depth,
               attenuation - mode.shear_decay * separation.greatest_depth,
               attenuation - mode.pressure_decay * separation.greatest_depth,
               imaginary_unit * mode.k * separation.width}};
            exponentiate(waves.data(), waves.size());
            const Complex term =
              gauss.weights[j] * (to - from) / 2. * medium.mu * (mode.k + medium.wavenumber()) *
              (echo[0][0] + 0.6 * echo[0][1] + 0.8 * echo[1][0] + 0.5 * echo[1][1]);
            const double share = filter(mode.k.real());
            for (Index i = 0; i < 4; ++i)
              {
                result.sums[2 * i] += share * term * waves[i] * waves[4];
                result.sums[2 * i + 1] += share * term * waves[i] / waves[4];
              }
            const double size = magnitude(term) * (magnitude(waves[0]) + magnitude(waves[1]));
            const double phase =
              magnitude(mode.k) * separation.width +
              (magnitude(mode.shear_decay) + medium.wavenumber()) * separation.greatest_depth;
            result.size += std::abs(share) * size;
            result.noise += epsilon * size * (1 + phase / 8) * reflection.same_face.size();
          }
        return result;
      }

      /// `whole` is of the largest rule.
      void
      add_panels(const Complex from, const Complex to, const Samples &whole)
      {
        // Rounding is amplified near a branch point, which no sample shows.
        constexpr double noise_margin = 100, shortest = 1e-12;

        const Complex middle = (from + to) / 2.;
        const Samples left   = integrate(from, middle, panel_sizes[0]),
                      right  = integrate(middle, to, panel_sizes[0]);
        Samples exact        = left;
        exact += right;
        const double allowed = std::max(tolerance * std::max(exact.size, magnitude(to - from)),
                                        noise_margin * exact.noise);
        if (whole.distance(exact) > allowed && magnitude(to - from) > shortest * magnitude(to))
          {
            add_panels(from, middle, left);
            return add_panels(middle, to, right);
          }

        Index choice = 0;
        while (choice + 1 < panel_sizes.size() &&
               integrate(from, to, panel_sizes[choice + 1]).distance(exact) <= allowed)
          ++choice;
        const GaussRule &gauss = GaussRule::of_size(panel_sizes[choice]);
        for (Index j = 0; j < gauss.t.size(); ++j)
          {
            const Complex k = middle + gauss.t[j] * (to - from) / 2.;
            rule.modes.emplace_back(layered_medium.medium, k);
            rule.weights.push_back(gauss.weights[j] * (to - from) * filter(k.real()) / (4 * pi));
          }
        total += exact;
        length += magnitude(to - from);
        require_few(static_cast<double>(rule.size()), separation);
      }

      const LayeredMedium          &layered_medium;
      const Separation             &separation;
      std::function<double(double)> filter;
      double                        tolerance;
      WavenumberRule               &rule;
      Samples                       total;
      double                        length = 0;
    };

    /// Only the long waves reach the copies of a periodic source.
    Crossover
    periodic_crossover(const LayeredMedium &layered_medium, const double accuracy)
    {
      return {layered_medium.guided_limit(), layered_medium.period->free_length,
              panel_share * accuracy};
    }
  } // namespace

  Separation::Separation(const FreeFaces &faces, const Box &sources, const Box &targets)
    : gap(std::max({(sources.low - targets.high).real(), (targets.low - sources.high).real(), 0.}))
    , width(std::max((sources.high - targets.low).real(), (targets.high - sources.low).real()))
  {
    for (const FreeFace &face : faces)
      {
        least_depth = std::min(least_depth, face.depths(sources)[0] + face.depths(targets)[0]);
        greatest_depth =
          std::max(greatest_depth, face.depths(sources)[1] + face.depths(targets)[1]);
      }
  }

  double
  Separation::cancellation(const Medium &medium, const double distance) const
  {
    const Complex fastest =
      medium.n_components() == 2 ? medium.pressure_wavenumber : medium.shear_wavenumber;
    return std::exp(
      std::min(fastest.imag() * (std::hypot(distance, least_depth) - least_depth), 100.));
  }

  double
  Separation::last_wavenumber(const Medium &medium, const double accuracy) const
  {
    const double exponent = fading_exponent(accuracy_of_terms(medium, accuracy));
    return std::hypot(exponent / least_depth + medium.shear_wavenumber.imag(), medium.wavenumber());
  }

  double
  WavenumberRule::least_open_end(const LayeredMedium &layered_medium, const double accuracy)
  {
    return layered_medium.period ? periodic_crossover(layered_medium, accuracy).end() :
                                   layered_medium.guided_limit();
  }

  WavenumberRule::WavenumberRule(const LayeredMedium                 &layered_medium,
                                 const Separation                    &separation,
                                 const double                         end,
                                 const std::function<double(double)> &filter,
                                 const double                         accuracy)
  {
    const double limit = layered_medium.guided_limit();
    if (layered_medium.period)
      {
        const Crossover crossover = periodic_crossover(layered_medium, accuracy);
        const double    step      = 2 * pi / layered_medium.period->length;
        const double    n         = std::ceil(std::min(end, crossover.end()) / step - 0.5);
        require_few(n, separation);
        for (Index j = 0; j < static_cast<Index>(n); ++j)
          {
            const double k = (static_cast<double>(j) + 0.5) * step;
            modes.emplace_back(layered_medium.medium, k);
            weights.emplace_back(filter(k) *
                                 (end < crossover.end() ? 1 : 1 - crossover.short_share(k)) /
                                 layered_medium.period->length);
            rounding = std::max(rounding,
                                epsilon * layered_medium.reflection(modes.back()).same_face.size());
          }
        if (end >= crossover.end())
          PanelMaker(
            layered_medium, separation,
            [&](const double k) { return filter(k) * crossover.short_share(k); }, accuracy, *this)
            .add_real_legs(crossover.begin(), end);
        return;
      }

    PanelMaker maker(layered_medium, separation, filter, accuracy, *this);
    if (layered_medium.is_plate() || layered_medium.medium.is_static())
      maker.add_real_legs(0, std::min(limit, end));
    else
      {
        const double  dip = std::min(limit / 8, most_growth / separation.width);
        const Complex down(dip, -dip), up(std::min(limit - dip, end), -dip);
        maker.add_leg(0, down);
        maker.add_leg(down, up);
        if (end > limit - dip)
          maker.add_leg(up, limit);
      }
    maker.add_real_legs(limit, end);
    rounding = maker.rounding();
  }
} // namespace arcwave::internal
