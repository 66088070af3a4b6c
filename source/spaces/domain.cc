#include "spaces/domain.h"

#include "base/invariant.h"

namespace arcwave::internal
{
  Domain::Domain(std::shared_ptr<const Geometry> given_geometry,
                 std::shared_ptr<const Kernel>   given_kernel,
                 std::vector<Condition>          given_conditions,
                 const bool                      free_of_net_force,
                 std::shared_ptr<const Boundary> boundary)
    : geometry(std::move(given_geometry))
    , shared_kernel(std::move(given_kernel))
    , conditions(std::move(given_conditions))
    , boundary(std::move(boundary))
    , free_of_net_force(free_of_net_force)
    , arcs(geometry->arcs)
    , graph(geometry->graph)
    , kernel(*shared_kernel)
    , loose(Regions::loose(graph, arcs, conditions, medium().polarization))
    , sealed(Regions::loose(graph, arcs, conditions, medium().polarization, true))
  {
    // The graph was made for these types. Only the stiffness may differ from the given one.
    for (const Edge &edge : graph.edges)
      ARCWAVE_ASSERT(condition(edge).type == arcs[edge.arc].condition.type);
  }

  Domain::Domain(const std::shared_ptr<const Geometry> &geometry,
                 const Medium                          &medium,
                 const bool                             free_of_net_force,
                 std::shared_ptr<const Boundary>        boundary)
    : Domain(geometry,
             std::make_shared<const Kernel>(medium),
             geometry->given_conditions(),
             free_of_net_force,
             std::move(boundary))
  {}

  double
  Domain::least_energy(const Index edge) const
  {
    const double ratio = geometry->slivers[edge],
                 phase = medium().wavenumber() * graph.edges[edge].curve->length();
    return condition(edge).is_rigid() ? 1 : std::min(ratio * (square(ratio) + square(phase)), 1.);
  }

  std::vector<Disc>
  Domain::network_discs() const
  {
    std::vector<Disc> discs;
    discs.reserve(n_networks());
    for (const Network &one : graph.networks)
      discs.push_back(one.disc);
    return discs;
  }
} // namespace arcwave::internal
