#include "operators/terms/rigid_modes.h"

#include "base/parallel/threads.h"
#include "spaces/transfer.h"

#include <map>

namespace arcwave::internal
{
  namespace
  {
    using Entries = std::map<Index, RigidModeConstraint::Entry>;

    void
    add_side(const Basis         &basis,
             const Basis::Member &member,
             const FreeMotion    &motion,
             const double         sign,
             const bool           has_mean,
             const Index          c,
             Entries             &entries)
    {
      const Element     &element = *member.element;
      const ElementRule &rule = element.rule(element.n_shapes() + element.curve().series().size());
      RealMatrix         moved(rule.t.size(), c);
      for (Index a = 0; a < c; ++a)
        for (Index j = 0; j < rule.t.size(); ++j)
          moved(j, a) = motion.at(element.curve().origin(), rule.nodes.point(j), a);
      const RealMatrix coefficients = fit_shapes(element, rule.t, moved);

      for (const Basis::Link &link : member.links)
        for (Index a = 0; a < c; ++a)
          {
            const double                scale = link.factor * basis.scales()[link.function];
            RigidModeConstraint::Entry &entry = entries[c * link.function + a];
            for (Index j = 0; has_mean && j < rule.t.size(); ++j)
              entry.mean += sign * scale * rule.values(j, link.shape) *
                            magnitude(rule.nodes.normal(j)) * moved(j, a);
            if (member.is_alone_on_shape(link))
              entry.motion = sign * coefficients(link.shape, a) / scale;
          }
    }

    Index
    network_round(const Domain &domain, const Region &region)
    {
      return domain.graph.network_of_arc[domain.graph.edges[region.sides[0].edge].arc];
    }

    RigidModeConstraint
    constraint_for(const Discretization &space, const FreeMotion &motion)
    {
      const Index  network = network_round(space.domain(), *motion.region);
      const Basis &basis   = space.basis(network);
      const auto   edge_of = [](const Basis::Member &member) {
        return member.element->placement().edge;
      };
      Entries entries;
      for (const Region::Side &side : motion.region->sides)
        for (auto member = std::partition_point(
               basis.members().begin(), basis.members().end(),
               [&](const Basis::Member &one) { return edge_of(one) < side.edge; });
             member != basis.members().end() && edge_of(*member) == side.edge; ++member)
          add_side(basis, *member, motion, side.sign,
                   !space.domain().condition(side.edge).is_collar(), space.domain().n_components(),
                   entries);
      double norm = 0;
      for (const auto &[unknown, entry] : entries)
        norm = std::hypot(norm, entry.mean);
      RigidModeConstraint constraint{{}, motion.region, norm};
      for (const auto &[unknown, entry] : entries)
        constraint.entries.push_back(
          {space.offset(network) + unknown, entry.mean / norm, entry.motion / norm});
      return constraint;
    }
  } // namespace

  std::vector<FreeMotion>
  rigid_motions(const Domain &domain, const Region &region)
  {
    std::vector<FreeMotion> motions{{&region, 1, 0}};
    if (domain.n_components() == 1)
      return motions;
    motions.push_back({&region, imaginary_unit, 0});
    // A rigid arc translates with the solid, but does not rotate.
    const std::vector<Index> near = domain.graph.edges_near(region.disc);
    if (std::none_of(near.begin(), near.end(), [&](const Index e) {
          return domain.condition(e).is_rigid() &&
                 domain.loose.around(domain.graph, domain.graph.edges[e].curve->point(0)) ==
                   domain.loose.number_of(region);
        }))
      motions.push_back({&region, 0, 1 / region.disc.radius});
    return motions;
  }

  std::vector<FreeMotion>
  free_motions(const Domain &domain, const Index network)
  {
    std::vector<FreeMotion> motions;
    if (domain.medium().is_static() && domain.network(network).has_loops())
      for (const Region &region : domain.loose.all())
        if (network_round(domain, region) == network)
          for (const FreeMotion &motion : rigid_motions(domain, region))
            motions.push_back(motion);
    return motions;
  }

  std::vector<RigidModeConstraint>
  rigid_mode_constraints(const Discretization &space, const std::vector<FreeMotion> &motions)
  {
    std::vector<RigidModeConstraint> result(motions.size());
    parallel_for(motions.size(),
                 [&](const Index k) { result[k] = constraint_for(space, motions[k]); });
    return result;
  }

  std::vector<RigidModeConstraint>
  rigid_mode_constraints(const Discretization &space)
  {
    std::vector<FreeMotion> motions;
    for (Index network = 0; network < space.n_networks(); ++network)
      for (const FreeMotion &motion : free_motions(space.domain(), network))
        motions.push_back(motion);
    return rigid_mode_constraints(space, motions);
  }

  bool
  may_be_singular(const Domain &domain, const Index network)
  {
    const Network &own = domain.network(network);
    return own.has_loops() &&
           (!domain.medium().is_static() ||
            std::any_of(own.edges.begin(), own.edges.end(), [&](const Index edge) {
              const FaceStiffness &stiffness = domain.condition(edge).stiffness;
              return (stiffness.normal == 0.) != (stiffness.shear == 0.);
            }));
  }
} // namespace arcwave::internal
