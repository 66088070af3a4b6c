#include "assembly/loose_blocks.h"

#include <map>

namespace arcwave::internal
{
  double
  FreeMotion::sign_on(const Index edge) const
  {
    const auto side =
      std::partition_point(region->sides.begin(), region->sides.end(),
                           [&](const Region::Side &one) { return one.edge < edge; });
    return side != region->sides.end() && side->edge == edge ? side->sign : 0;
  }

  std::vector<FreeMotion>
  free_motions(const Domain &domain, const Index network)
  {
    std::vector<FreeMotion> motions;
    if (!domain.medium().is_static() || !domain.network(network).has_loops())
      return motions;
    const std::vector<Region> &regions = domain.loose.all();
    for (Index k = 0; k < regions.size(); ++k)
      {
        const Region &region = regions[k];
        if (domain.graph.network_of_arc[domain.graph.edges[region.sides[0].edge].arc] != network)
          continue;
        motions.push_back({&region, 1, 0});
        if (domain.n_components() == 1)
          continue;
        motions.push_back({&region, imaginary_unit, 0});
        // A rigid arc translates with the solid, but does not rotate.
        const std::vector<Index> near = domain.graph.edges_near(region.disc);
        if (std::none_of(near.begin(), near.end(), [&](const Index e) {
              const Edge &edge = domain.graph.edges[e];
              return domain.arcs[edge.arc].kind == ArcKind::rigid &&
                     domain.loose.around(domain.graph, edge.curve->point(0)) == k;
            }))
          motions.push_back({&region, 0, 1 / region.disc.radius});
      }
    return motions;
  }

  void
  hold_loose_blocks(const Discretization &discretization, const Index network, const View block)
  {
    const Basis &basis = discretization.basis(network);
    const Index  c     = discretization.domain().n_components();
    for (const FreeMotion &motion : free_motions(discretization.domain(), network))
      {
        // The integral of the motion against each scaled function.
        std::map<Index, double> means;
        for (const auto &[element, links] : basis.members())
          if (const double sign = motion.sign_on(element->placement().edge); sign != 0)
            {
              const ElementRule &rule =
                element->rule(element->n_shapes() + element->curve().series().size());
              for (Index j = 0; j < rule.t.size(); ++j)
                {
                  const Planar value = sign * magnitude(rule.nodes.normal(j)) *
                                       motion.at(element->curve().origin(), rule.nodes.point(j));
                  for (const auto &[shape, function, factor] : links)
                    for (Index a = 0; a < c; ++a)
                      means[c * function + a] += factor * basis.scales()[function] *
                                                 rule.values(j, shape) *
                                                 (a == 0 ? value.real() : value.imag());
                }
            }
        double norm = 0;
        for (const auto &[i, mean] : means)
          norm += square(mean);
        // The static W is negative.
        for (const auto &[j, right] : means)
          for (const auto &[i, left] : means)
            block(i, j) -= left * right / norm;
      }
  }

  bool
  may_be_singular(const Domain &domain, const Index network)
  {
    const Network &own = domain.network(network);
    return own.has_loops() &&
           (!domain.medium().is_static() ||
            std::any_of(own.edges.begin(), own.edges.end(), [&](const Index edge) {
              const FaceStiffness &stiffness = domain.arcs[domain.graph.edges[edge].arc].stiffness;
              return (stiffness.normal == 0.) != (stiffness.shear == 0.);
            }));
  }
} // namespace arcwave::internal
