#include "solver/error_measure.h"

#include "spectral/resolution.h"

#include <numeric>

namespace arcwave::internal
{
  namespace
  {
    /// The larger of a crack's two intensity factors, over mu.
    double
    largest_intensity(const Discretization &discretization, const Complex *x, const Index arc)
    {
      const Scene    &scene   = discretization.scene();
      const ModeScale scale   = scene.scale(arc);
      const Index     c       = scene.n_components();
      double          largest = 0;
      for (const double t : {-1., 1.})
        for (Index a = 0; a < c; ++a)
          {
            Complex sum;
            for (Index m = 0; m < discretization.n_modes()[arc]; ++m)
              sum += (m % 2 == 0 ? 1 : t) * static_cast<double>(m + 1) * scale(m) *
                     x[discretization.offset(arc) + m * c + a];
            largest = std::max(largest,
                               magnitude(sum) / std::sqrt(magnitude(scene.curve(arc).velocity(t))));
          }
      return largest;
    }

    double
    slowest_tip(const Curve &curve)
    {
      return std::min(magnitude(curve.velocity(-1)), magnitude(curve.velocity(1)));
    }
  } // namespace

  ErrorMeasure::ErrorMeasure(const Discretization &discretization,
                             const Complex        *x,
                             const Probes         &probes,
                             const Excitation     &excitation)
    : discretization(discretization)
    , x(x)
    , yardsticks(discretization.n_arcs())
  {
    const Scene &scene     = discretization.scene();
    double       intensity = 0;
    for (Index arc = 0; arc < discretization.n_arcs(); ++arc)
      {
        const std::vector<double> modes = weighted(x, arc);
        const double              size  = envelope(modes, 0, modes.size());
        displacement                    = std::max(displacement, size);
        stress                          = std::max(stress, size / scene.curve(arc).length());
        // Where all tips lie in a deep shadow, their factors are judged against the rest of the
        // crack.
        if (scene.arcs[arc].kind == ArcKind::crack)
          intensity = std::max({intensity, largest_intensity(discretization, x, arc),
                                0.01 * size / std::sqrt(scene.curve(arc).length())});
      }
    for (Index arc = 0; arc < discretization.n_arcs(); ++arc)
      {
        yardsticks[arc] = field_at(arc);
        if (scene.arcs[arc].kind == ArcKind::crack)
          yardsticks[arc] =
            std::min(yardsticks[arc], intensity * std::sqrt(slowest_tip(scene.curve(arc))));
      }
    probes.lower(yardsticks, discretization, x, excitation);
    for (Index arc = 0; arc < discretization.n_arcs(); ++arc)
      yardsticks[arc] = std::max(yardsticks[arc], 1e-3 * field_at(arc));
  }

  double
  ErrorMeasure::field_at(const Index arc) const
  {
    return std::min(displacement, stress * discretization.scene().curve(arc).length());
  }

  std::vector<double>
  ErrorMeasure::weighted(const Complex *vector, const Index arc) const
  {
    const Scene        &scene      = discretization.scene();
    const ModeScale     scale      = scene.scale(arc);
    const Index         c          = scene.n_components();
    const bool          crack      = scene.arcs[arc].kind == ArcKind::crack;
    const double        compliance = 1 / magnitude(scene.medium().mu);
    std::vector<double> result(discretization.n_modes()[arc]);
    for (Index m = 0; m < result.size(); ++m)
      {
        const Complex *mode = vector + discretization.offset(arc) + m * c;
        result[m]           = (crack ? static_cast<double>(m + 1) : compliance) * scale(m) *
                    std::sqrt(dot(mode[0], mode[0]) + (c == 2 ? dot(mode[1], mode[1]) : 0));
      }
    return result;
  }

  double
  ErrorMeasure::of_noise(const Complex *error) const
  {
    std::vector<double> by_arc(yardsticks.size());
    for (Index arc = 0; arc < yardsticks.size(); ++arc)
      {
        const std::vector<double> modes = weighted(error, arc);
        const double              norm =
          std::sqrt(std::inner_product(modes.begin(), modes.end(), modes.begin(), 0.));
        by_arc[arc] = norm == 0 ? 0 : norm / yardsticks[arc];
      }
    return envelope(by_arc, 0, by_arc.size());
  }

  double
  ErrorMeasure::exposure(const Index arc) const
  {
    const double field = field_at(arc);
    return field > 2 * yardsticks[arc] ? field / (2 * yardsticks[arc]) : 1;
  }

  ErrorMeasure::Truncation
  ErrorMeasure::truncation(const Index arc, const double noise, const double reach) const
  {
    const std::vector<double> modes = weighted(x, arc);
    const Index               n     = modes.size();
    const auto                count = static_cast<double>(n);
    const Curve              &curve = discretization.scene().curve(arc);
    // Too few modes show no trend. Nor do fewer than the waves along the arc need: their tail may
    // be small by accident, or by symmetry, and then the truth is unknown.
    const double n_waves = discretization.scene().medium().wavenumber() * curve.length() / 2;
    if (n < 5 || (count < 0.8 * n_waves && !discretization.scene().medium().is_lossy()))
      return {1, 0, 1};

    const Index  window   = std::max<Index>(2, n / 16);
    const Index  baseline = std::min(3 * window, n) - window;
    const double last     = envelope(modes, n - window, n);
    if (last == 0)
      return {0, 1, 0};
    const double decay =
      std::log(envelope(modes, n - window - baseline, n) / last) / static_cast<double>(baseline);
    const double relative = last / yardsticks[arc];
    // The stress beside a rigid tip magnifies the tail, and no intensity factor stands for it.
    const double safety = discretization.scene().arcs[arc].kind == ArcKind::rigid ? 12 : 3;
    const double tail   = safety * relative *
                        std::exp(-0.5 * decay * static_cast<double>(window - 1)) /
                        (std::expm1(decay) + 4 / count);
    const double level = last / envelope(modes, 0, n);
    // A small neighbour adds a weak tail that hardly falls until near its reach, and that the last
    // modes need not show yet.
    if (const double hidden = relative * reach / 5;
        reach > 2 * count && level > 1e3 * epsilon && hidden > tail)
      return {hidden, decay, level};
    return {level <= noise ? std::min(tail, 0.5 * std::sqrt(count) * relative) : tail, decay,
            level};
  }
} // namespace arcwave::internal
