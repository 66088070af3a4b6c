#include "spaces/series/series_basis.h"

#include "base/common/limits.h"
#include "base/heuristics.h"
#include "base/invariant.h"
#include "base/spectral/resolution.h"
#include "spaces/panels/panel_basis.h"
#include "spaces/series/series_element.h"

namespace arcwave::internal
{
  namespace
  {
    /// Rounding ends the pointwise errors on graded panels near 5e-10, and those of a series near
    /// 1e-12. So below this a series stays beside a force, while refinement has room to add two
    /// thirds to it.
    constexpr double finest_tolerance_for_panels = 1e-8;
  } // namespace

  SeriesBasis::SeriesBasis(const Domain &domain, const Index arc, const Index n_modes)
    : domain(domain)
    , arc(arc)
  {
    ARCWAVE_ASSERT(can_serve(domain, domain.graph.network_of_arc[arc]));
    const ModeScale scale(domain, arc);
    const bool      crack = domain.density_on(arc) == SourceKind::opening;
    held                  = scale.drops_mean() ? 1 : 0;
    elements.push_back({std::make_shared<const SeriesElement>(domain, arc, n_modes), {}});
    for (Index m = 0; m < n_modes; ++m)
      {
        elements[0].links.push_back({m, m, 1});
        function_scales.push_back(scale(m));
        displacement_factors.push_back(function_scales[m] * (crack ?
                                                               static_cast<double>(m + 1) :
                                                               1 / magnitude(domain.medium().mu)));
      }
    for (const int t : {-1, 1})
      {
        const Planar velocity = domain.curve(arc).velocity(t);
        const double root     = std::sqrt(magnitude(velocity));
        Tip         &tip = free_ends.emplace_back(Tip{arc, t, velocity / magnitude(velocity), {}});
        for (Index m = 0; m < n_modes; ++m)
          tip.amplitudes.emplace_back(m, (m % 2 == 0 ? 1 : t) *
                                           (crack ? static_cast<double>(m + 1) : 1) / root);
      }
  }

  bool
  SeriesBasis::can_serve(const Domain &domain, const Index network)
  {
    return domain.network(network).edges.size() == 1 && !domain.network(network).has_loops() &&
           domain.arcs[domain.first_arc(network)].pieces.size() == 1 &&
           !domain.condition(domain.network(network).edges[0]).is_collar() &&
           domain.condition(domain.network(network).edges[0]).stiffness.is_zero();
  }

  double
  SeriesBasis::most_modes(const Domain &domain, const Index arc)
  {
    // Panels need about three times the unknowns of the series for the same waves.
    return heuristics::modes_for_a_source +
           1.5 * domain.medium().wavenumber() * domain.curve(arc).length();
  }

  double
  SeriesBasis::near_distance(const Curve &curve, const double tolerance)
  {
    return -1.1 * std::log(tolerance) * curve.max_speed() / heuristics::modes_for_a_source;
  }

  bool
  SeriesBasis::extends(const Basis &other) const
  {
    return other.series_arc() == arc && other.n_functions() <= n_functions();
  }

  std::vector<double>
  SeriesBasis::energy_norms(const Complex *x) const
  {
    return {norm_of(x, domain.n_components() * n_functions())};
  }

  std::vector<double>
  SeriesBasis::openings(const Complex *x) const
  {
    // The modes are sines of the angle, whose mean square is a half.
    const Index c       = domain.n_components();
    double      squares = 0;
    for (Index m = 0; kind() == SourceKind::opening && m < n_functions(); ++m)
      squares += square(function_scales[m] * norm_of(x + c * m, c)) / 2;
    return {std::sqrt(squares)};
  }

  std::vector<Truncation>
  SeriesBasis::truncations(const Complex *x, const Standard &standard) const
  {
    const std::vector<double> modes = displacements(x, domain.n_components());
    const Index               n     = modes.size();
    const auto                count = static_cast<double>(n);

    // Too few modes show no trend. Nor do fewer than the waves along the arc need: their tail may
    // be small by accident, or by symmetry, and then the truth is unknown.
    const double n_waves = domain.medium().wavenumber() * domain.curve(arc).length() / 2;
    if (n < 5 || (count < 0.8 * n_waves && !domain.medium().is_lossy()))
      return {{1, 0, 1}};

    const Index  window   = std::max<Index>(2, n / 16);
    const Index  baseline = std::min(3 * window, n) - window;
    const double last     = envelope(modes, n - window, n);
    if (last == 0)
      return {{0, 1, 0}};
    const double decay =
      std::log(envelope(modes, n - window - baseline, n) / last) / static_cast<double>(baseline);
    const double relative = last / standard.reference_magnitude;
    // The stress beside a rigid tip magnifies the tail, and no intensity factor stands for it.
    const double safety = kind() == SourceKind::force ? 12 : 3;
    const double tail   = safety * relative *
                        std::exp(-0.5 * decay * static_cast<double>(window - 1)) /
                        (std::expm1(decay) + 4 / count);
    const double level = last / envelope(modes, 0, n);

    // A small neighbour adds a weak tail that hardly falls until near the end of its field's modes,
    // and that the last modes need not show yet.
    if (const double hidden = relative * standard.neighbour_modes / 5;
        standard.neighbour_modes > 2 * count && level > 1e3 * epsilon && hidden > tail)
      return {{hidden, decay, level}};
    return {{level <= standard.noise ? std::min(tail, 0.5 * std::sqrt(count) * relative) : tail,
             decay, level}};
  }

  std::shared_ptr<const Basis>
  SeriesBasis::refined(const std::vector<Excess> &excesses) const
  {
    const auto [factor, decay] = excesses[0];
    if (factor <= 1 || n_functions() > common::highest_degree)
      return nullptr;
    const auto n = static_cast<double>(n_functions());
    // The decay tends to slow down as weaker singularities take over, so this aims past the target.
    const double more =
      std::clamp(1.3 * std::log(3 * factor) / std::max(decay, 1e-6) + 2, n / 8, 1.5 * n + 8);
    return std::make_shared<const SeriesBasis>(
      domain, arc, std::min(n_functions() + static_cast<Index>(more), common::highest_degree + 1));
  }

  std::shared_ptr<const Basis>
  SeriesBasis::graded_towards(const std::vector<Planar> &points, const double tolerance) const
  {
    const Curve &curve = domain.curve(arc);
    const double most  = most_modes(domain, arc) +
                        (tolerance < finest_tolerance_for_panels && !domain.graph.has_joints() ?
                           0.6 * common::highest_degree - heuristics::modes_for_a_source :
                           0);
    for (const Planar point : points)
      if (gap(curve.disc(), {point, 0}) < near_distance(curve, tolerance))
        if (const double t = project(curve, point - curve.origin()).t;
            curve.modes_for_source(t, point - curve.origin() - curve.local_point(t), tolerance) >
            most)
          {
            PanelMesh mesh(domain, domain.graph.network_of_arc[arc], tolerance, false);
            mesh.grade_towards(points);
            return std::make_shared<const PanelBasis>(std::move(mesh));
          }
    return nullptr;
  }

  std::shared_ptr<const Basis>
  SeriesBasis::transferred(const EarlierElements &on_edge) const
  {
    const std::vector<const Element *> earlier = on_edge(domain.graph.first_edge[arc]);
    return std::make_shared<const SeriesBasis>(
      domain, arc, std::max(n_functions(), earlier.size() == 1 ? earlier[0]->n_shapes() : 0));
  }
} // namespace arcwave::internal
