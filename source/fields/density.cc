#include "fields/density.h"

#include "spectral/basis.h"

namespace arcwave::internal
{
  ArcDensity::ArcDensity(const Discretization &discretization,
                         const Complex        *coefficients,
                         const Index           arc)
    : scene(discretization.scene())
    , arc(scene.arcs[arc])
    , coefficients(coefficients + discretization.offset(arc))
    , n(discretization.n_modes()[arc])
  {}

  Series
  ArcDensity::series(const Index component, const bool slope) const
  {
    return times_weight(slope ? Weighted::second_kind_derivative : basis_of(arc.kind),
                        coefficients + component, n, scene.n_components());
  }

  std::array<Complex, 2>
  ArcDensity::value(const double t) const
  {
    const double weight = std::sqrt((1 - t) * (1 + t));
    const double factor =
      arc.kind == ArcKind::crack ? weight : 1 / (weight * magnitude(arc.curve->velocity(t)));
    std::array<Complex, 2> result{};
    for (Index a = 0; a < scene.n_components(); ++a)
      result[a] =
        factor * evaluate_unweighted(arc.kind, coefficients + a, n, scene.n_components(), t);
    return result;
  }

  std::array<Complex, 3>
  ArcDensity::intensity_factors(const double t) const
  {
    const Medium &medium    = scene.medium();
    const Planar  velocity  = arc.curve->velocity(t);
    const double  root      = std::sqrt(pi / magnitude(velocity));
    const auto    amplitude = [&](const Index a) {
      return evaluate_unweighted(arc.kind, coefficients + a, n, scene.n_components(), t);
    };
    if (medium.polarization == Polarization::anti_plane)
      return {{0, 0, -t * 0.5 * medium.mu * root * amplitude(0)}};

    // 2 mu / (kappa + 1), with Kolosov's constant kappa for plane strain.
    const Complex stiffness = root * medium.mu * (medium.lambda + medium.mu) / medium.p_modulus();
    const auto    along     = [&](const Planar direction) {
      return (amplitude(0) * direction.real() + amplitude(1) * direction.imag()) /
             magnitude(direction);
    };
    return {{stiffness * along(normal_of(velocity)), -stiffness * along(velocity), 0}};
  }

  Sources
  ArcDensity::gauss_sources(const Index n_nodes, const bool with_slope) const
  {
    Sources            sources{arc.curve->nodes(n_nodes), {}, {}};
    ChebyshevTransform transform(n_nodes);
    const auto         sample = [&](const Series &weighted, std::vector<Complex> &values) {
      values.resize(n_nodes);
      transform.sample(weighted.data(), weighted.size(), values.data());
      for (Complex &value : values)
        value *= pi / static_cast<double>(n_nodes);
    };
    for (Index a = 0; a < scene.n_components(); ++a)
      {
        sample(series(a, false), sources.density[a]);
        if (with_slope && arc.kind == ArcKind::crack)
          sample(series(a, true), sources.slope[a]);
      }
    return sources;
  }

  void
  ArcDensity::append_strengths(const std::vector<double> &t,
                               const std::vector<double> &weights,
                               const bool                 with_slope,
                               Sources                   &sources) const
  {
    const auto sample = [&](const Series &weighted, std::vector<Complex> &values) {
      const std::vector<Complex> unweighted = evaluate(weighted, t);
      for (Index j = 0; j < t.size(); ++j)
        values.push_back(weights[j] * unweighted[j]);
    };
    for (Index a = 0; a < scene.n_components(); ++a)
      {
        sample(series(a, false), sources.density[a]);
        if (with_slope && arc.kind == ArcKind::crack)
          sample(series(a, true), sources.slope[a]);
      }
  }
} // namespace arcwave::internal
