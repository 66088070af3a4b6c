#include "operators/quadrature/sampled_rules.h"

namespace arcwave::internal
{
  Integrand
  SampledRules::waves_from(const std::vector<Planar> &points,
                           const Domain              &domain,
                           const Edge                &edge,
                           const double               accuracy)
  {
    double distance = infinity;
    for (const Planar point : points)
      distance = std::min(distance, gap(edge.curve->disc(), {point, 0}));
    return {domain.largest_wavenumber(), distance, accuracy};
  }

  SampledRules::SampledRules(const Discretization                         &space,
                             std::vector<Part>                             given,
                             const std::function<Integrand(const Edge &)> &field_on)
    : parts(std::move(given))
    , origin(space.element(0).curve().origin())
  {
    const auto edge_of = [&](const Part &part) {
      return &space.domain().graph.edges[space.edge_of(part.element)];
    };
    const auto append = [&](const Curve &curve, const Nodes &nodes) {
      for (Index j = 0; j < nodes.size(); ++j)
        {
          points.push_back(curve.origin() - origin + nodes.point(j));
          runs.back().nodes.push_back(
            curve.origin() - runs.back().edge->curve->origin() + nodes.point(j), 0);
        }
      return points.size() - nodes.size();
    };

    for (auto begin = parts.begin(), end = begin; begin != parts.end(); begin = end)
      {
        const Edge &edge     = *runs.emplace_back(Run{edge_of(*begin), {}}).edge;
        Index       n_points = 0;
        for (; end != parts.end() && edge_of(*end) == &edge; ++end)
          n_points += end->rule.t.size();
        const Integrand field = field_on(edge);
        const auto  samples = EdgeSamples::if_fewer(edge, field, field.distance > 0 ? n_points : 0);
        const Index first   = samples ? append(*edge.curve, samples->nodes()) : 0;
        for (auto part = begin; part != end; ++part)
          {
            const Element &element = space.element(part->element);
            part->first_point      = samples ? first : append(element.curve(), part->rule.nodes);
            if (samples)
              part->interpolation = samples->interpolation(element, part->rule.t);
          }
      }
  }
} // namespace arcwave::internal
