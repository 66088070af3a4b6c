#include "solver/estimate/perturbation.h"

#include "base/fingerprint.h"

namespace arcwave::internal
{
  namespace
  {
    /// What rounding does to the phases and to the shape of a network. A segment is exact.
    double
    rounding_error(const Domain &domain, const Index network, const double extent)
    {
      double of_shape = 0;
      for (const Index edge : domain.network(network).edges)
        {
          const Curve &curve = *domain.arcs[domain.graph.edges[edge].arc].pieces[0];
          of_shape =
            std::max(of_shape, curve.uncertainty() *
                                 static_cast<double>(curve.series().size() - 2) / curve.length());
        }
      return epsilon * (2 + domain.medium().wavenumber() * extent / 8) + of_shape;
    }

    /// The rounding of sums over elements, which alone acts on the values of openings. In statics
    /// the entries of a hat's two panels cancel exactly. In a wave each pair of panels leaves its
    /// own rounding, however distant they are.
    constexpr double rounding_of_static_sums   = 7 * epsilon,
                     rounding_of_sums_in_waves = 35 * epsilon;
    /// Quadrature rules are sized for a panel's highest mode, and err by about the first share of
    /// what they aim for. On its mean they err by the second.
    constexpr double quadrature_share = 0.3, quadrature_share_of_means = 3e-3;
    /// Of the largest displacement. With more noise, the tails of a sliver's adjoint are noise too.
    constexpr double least_lost_share = 3e-3;
  } // namespace

  Perturbation::Perturbation(const Iterate &iterate, const LinearSystem &system)
  {
    const SystemMatrix &matrix   = *system.assembled().matrix;
    const Domain       &domain   = iterate.space->domain();
    const double        extent   = 2 * enclosing_disc(domain.network_discs()).radius;
    const double        accuracy = system.settings().accuracy;
    for (Index network = 0; network < domain.n_networks(); ++network)
      {
        // The right-hand sides are cut at the accuracy even where the blocks are exact. What a
        // block reports beyond the accuracy is its rounding.
        const double neglected = matrix.errors()[network];
        sizes.push_back(
          {{std::clamp(neglected, 0.2 * accuracy, accuracy),
            rounding_error(domain, network, extent) + std::max(neglected - accuracy, 0.)}});
      }

    const Discretization &space = *iterate.space;
    lost.resize(domain.graph.edges.size());
    openings.fill(std::vector<double>(space.n_elements()));
    if (!space.has_panels())
      return;
    changes = Matrix(space.size(), 2);
    add(system.hidden_amplification(),
        iterate.response(*system.assembled().preconditioner,
                         random_residual(iterate, system.settings(), matrix.error_on_values())),
        changes);

    openings = {{space.openings(&changes(0, compression)), space.openings(&changes(0, rounding))}};
    for (Index e = 0; e < space.n_elements(); ++e)
      if (openings[rounding][e] > least_lost_share && domain.least_energy(space.edge_of(e)) < 1)
        lost[space.edge_of(e)] = true;
    for (Index e = 0; e < space.n_elements(); ++e)
      if (lost[space.edge_of(e)])
        openings[compression][e] = openings[rounding][e] = 0;
  }

  std::vector<std::array<double, 2>>
  Perturbation::local_sizes(const Iterate &iterate)
  {
    const Discretization              &space = *iterate.space;
    std::vector<std::array<double, 2>> result(space.n_elements());
    for (Index load = 0; load < iterate.x.n_columns(); ++load)
      for (Index network = 0;
           network < space.n_networks() && iterate.measures[load].displacement > 0; ++network)
        {
          const Complex            *x = &iterate.x(0, load);
          const std::vector<double> heads =
            space.basis(network).energy_norms(x + space.offset(network));
          for (Index member = 0, e = space.first_element(network); member < heads.size();
               ++member, ++e)
            {
              double largest = 0;
              space.for_each_link(e, [&](Index /*shape*/, const Index unknown, double /*factor*/) {
                largest = std::max(largest, norm_of(x + unknown, space.domain().n_components()));
              });
              const double unit = iterate.measures[load].displacement;
              result[e]         = {{std::max(result[e][0], largest / unit),
                                    std::max(result[e][1], heads[member] / unit)}};
            }
        }
    return result;
  }

  Matrix
  Perturbation::random_residual(const Iterate                &iterate,
                                const SystemMatrix::Settings &settings,
                                const double                  error_on_values) const
  {
    const Discretization &space  = *iterate.space;
    const Domain         &domain = space.domain();
    const Index           c      = domain.n_components();
    const double          root   = std::sqrt(magnitude(domain.medium().mu));

    const double of_values =
      domain.medium().is_static() ? rounding_of_static_sums : rounding_of_sums_in_waves;

    const std::vector<std::array<double, 2>> local = local_sizes(iterate);
    Matrix                                   residual(space.size(), 2);
    for (Index e = 0; e < space.n_elements(); ++e)
      {
        const Element &element = space.element(e);
        const Index    network = space.network_of_element(e), edge = space.edge_of(e);
        const bool     is_panel = !space.basis(network).series_arc();
        const double   value = local[e][0], slope = local[e][1];
        const double   share = is_panel ? settings.accuracy_on(edge) / settings.accuracy : 1;

        // An element keeps its draw, or refinement would go on until a lucky one ends it.
        const Matrix phases =
          random_phases(2 * c, element.n_shapes(),
                        fingerprint(0, element.curve().origin(), element.placement().span));
        space.for_each_link(e, [&](const Index shape, const Index unknown, const double factor) {
          for (Index a = 0; a < c && factor != 0; ++a)
            {
              // The two hats of a panel have opposite slopes, and so opposite errors.
              const bool    is_hat = is_panel && element.kind() == SourceKind::opening && shape < 2;
              const Complex on_slope = slope * (is_hat ? (shape == 0 ? -root : root) * factor *
                                                           phases(a, 0) :
                                                         phases(a, shape)),
                            on_value = value * phases(c + a, shape);
              residual(unknown + a, compression) +=
                share * (size(compression, network) *
                           (is_hat ? quadrature_share_of_means : quadrature_share) * on_slope +
                         error_on_values * on_value);
              residual(unknown + a, rounding) +=
                size(rounding, network) * on_slope + of_values * on_value;
            }
        });
      }
    return residual;
  }
} // namespace arcwave::internal
