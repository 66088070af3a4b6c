#include "spaces/discretization.h"

#include "base/common/limits.h"
#include "base/invariant.h"
#include "base/spectral/basis.h"

#include <utility>

namespace arcwave::internal
{
  Discretization::Discretization(std::shared_ptr<const Domain> domain, Bases bases)
    : shared_domain(std::move(domain))
    , all(std::move(bases))
    , offsets{0}
    , element_offsets{0}
  {
    ARCWAVE_ASSERT(all.size() == shared_domain->n_networks());
    for (const auto &basis : all)
      {
        offsets.push_back(offsets.back() + basis->n_functions() * shared_domain->n_components());
        element_networks.insert(element_networks.end(), basis->members().size(),
                                element_offsets.size() - 1);
        element_offsets.push_back(element_networks.size());
        with_panels = with_panels || !basis->series_arc();
      }
  }

  std::vector<unsigned int>
  Discretization::degrees() const
  {
    std::vector<Index> counts(domain().arcs.size());
    for (Index network = 0; network < n_networks(); ++network)
      {
        // Members are in the order of their arcs, so a function is new to an arc or was last on it.
        std::vector<Index> last_arc(basis(network).n_functions(), counts.size());
        for (const auto &[element, links] : basis(network).members())
          for (const Basis::Link &link : links)
            {
              const Index arc = element->placement().arc;
              counts[arc] += std::exchange(last_arc[link.function], arc) != arc;
            }
      }
    counts.resize(domain().geometry->n_given_arcs);
    std::vector<unsigned int> result(counts.size());
    std::transform(counts.begin(), counts.end(), result.begin(),
                   [](const Index n) { return std::min(n - 1, common::highest_degree); });
    return result;
  }

  Index
  Discretization::n_series_modes(const Index arc) const
  {
    const Basis &own = basis(domain().graph.network_of_arc[arc]);
    return own.series_arc() ? own.n_functions() : common::highest_degree + 1;
  }

  std::vector<Complex>
  Discretization::series(const Index arc, const Complex *coefficients, const Index n) const
  {
    const Index          c = domain().n_components(), network = domain().graph.network_of_arc[arc];
    std::vector<Complex> modes(c * n);
    if (basis(network).series_arc())
      {
        std::copy_n(coefficients + offset(network), std::min(size(network), modes.size()),
                    modes.begin());
        return modes;
      }

    const ArcDefinition  &own     = domain().arcs[arc];
    const bool            crack   = domain().density_on(arc) == SourceKind::opening;
    const Index           n_nodes = transform_size(2 * common::highest_degree + n);
    const ChebyshevNodes &nodes   = ChebyshevNodes::of_size(n_nodes);
    Matrix                unweighted(n_nodes, c);
    for (Index j = 0; j < n_nodes; ++j)
      {
        const std::array<Complex, 2> value = density(arc, nodes.t[j], coefficients);
        for (Index a = 0; a < c; ++a)
          unweighted(j, a) =
            value[a] *
            (crack ? 1 / nodes.sine[j] : nodes.sine[j] * magnitude(own.velocity(nodes.t[j])));
      }
    integrate_columns(domain().density_on(arc), unweighted);
    for (Index a = 0; a < c; ++a)
      for (Index m = 0; m < n; ++m)
        modes[m * c + a] = unweighted(m, a) / mode_mass(domain().density_on(arc), m);
    return modes;
  }

  std::array<Complex, 2>
  Discretization::density(const Index arc, const double t, const Complex *coefficients) const
  {
    const Index network        = domain().graph.network_of_arc[arc];
    const auto [member, own_t] = basis(network).locate(arc, t);
    return basis(network).members()[member].element->density(
      restrict_to(first_element(network) + member, coefficients), own_t);
  }

  std::vector<double>
  Discretization::openings(const Complex *x) const
  {
    std::vector<double> result;
    result.reserve(n_elements());
    for (Index network = 0; network < n_networks(); ++network)
      for (const double own : basis(network).openings(x + offset(network)))
        result.push_back(own);
    return result;
  }

  std::vector<double>
  Discretization::scales() const
  {
    std::vector<double> result;
    result.reserve(size());
    for (const auto &basis : all)
      for (const double scale : basis->scales())
        result.insert(result.end(), domain().n_components(), scale);
    return result;
  }

  std::vector<Complex>
  Discretization::unscaled(const Complex *x) const
  {
    const std::vector<double> factors = scales();
    std::vector<Complex>      coefficients(factors.size());
    std::transform(factors.begin(), factors.end(), x, coefficients.begin(), std::multiplies<>());
    return coefficients;
  }
} // namespace arcwave::internal
