#include "operators/fields/potential.h"

#include "base/parallel/threads.h"
#include "geometry/disc_tree.h"
#include "operators/fields/equivalent_forces.h"
#include "operators/fields/near_quadrature.h"

#include <numeric>

namespace arcwave::internal
{
  namespace
  {
    /// The step off a joint, in lengths of the element. Its square and rounding over it are both
    /// small.
    constexpr double joint_step = 2e-6;
  } // namespace

  Potential::Potential(const Discretization &discretization,
                       const Complex        *coefficients,
                       const double          accuracy)
    : discretization(discretization)
    , coefficients(coefficients)
    , accuracy(accuracy)
    , rules(discretization.n_elements())
  {}

  Index
  Potential::rule_size(const Index element, const double distance) const
  {
    const Element &own = discretization.element(element);
    const Index    n =
      own.rule_size({discretization.domain().medium().wavenumber(), distance, accuracy});
    return n <= own.largest_rule_size() ? n : 0;
  }

  const Sources &
  Potential::rule(const Index element, const Index n, const bool with_gradient) const
  {
    return rules[element].get({n, with_gradient}, [&] {
      return discretization.element(element).gauss_sources(
        discretization.restrict_to(element, coefficients), n, with_gradient);
    });
  }

  Planar
  Potential::outward(const Element &element, const double t) const
  {
    const Planar normal = normal_of(element.curve().velocity(t));
    return discretization.domain().geometry->holes.solid_side(element.placement().arc) * normal /
           magnitude(normal);
  }

  FieldValue
  Potential::evaluate_element(const Index  element,
                              const Planar point,
                              const bool   with_gradient) const
  {
    const Domain    &domain  = discretization.domain();
    const Element   &own     = discretization.element(element);
    const Planar     local   = point - own.curve().origin();
    const Projection nearest = project(own.curve(), local);
    if (const Index n = rule_size(element, nearest.distance / 1.1); n > 0)
      return domain.kernel.radiate(own.kind(), rule(element, n, with_gradient), local,
                                   with_gradient);

    Planar offset = local - own.curve().local_point(nearest.t);
    if (const double contact = contact_distance(*domain.graph.edges[own.placement().edge].curve);
        magnitude(offset) <= contact)
      offset = contact / 4 * outward(own, nearest.t);
    return radiate_nearby(domain.kernel, own, discretization.restrict_to(element, coefficients),
                          nearest.t, offset, with_gradient);
  }

  std::optional<Planar>
  Potential::step_off_joint(const Planar point) const
  {
    const Graph &graph = discretization.domain().graph;
    if (discretization.n_elements() == discretization.n_networks())
      return {};
    for (const Index e : graph.edges_near({point, 0}))
      {
        const Edge  &edge  = graph.edges[e];
        const Basis &basis = discretization.basis(graph.network_of_arc[edge.arc]);
        if (basis.members().size() == 1)
          continue;
        const Projection foot    = project(*edge.curve, point - edge.curve->origin());
        const double     contact = contact_distance(*edge.curve);
        if (foot.distance > std::max(joint_step * edge.curve->length(), 100 * contact))
          continue;
        const auto [member, t] =
          basis.locate(edge.arc, between(edge.range[0], edge.range[1], foot.t));
        const Element &element = *basis.members()[member].element;
        const double   end     = t < 0 ? -1 : 1;
        const Planar   offset = point - element.curve().origin() - element.curve().local_point(end);
        const double   step   = std::max(joint_step * element.curve().length(), 100 * contact);
        if (magnitude(offset) < step / 2 &&
            element.substitution().rate(element.substitution().variable(end)) > 0)
          return (dot(offset, outward(element, end)) < -contact ? -step : step) *
                 outward(element, end);
      }
    return {};
  }

  std::shared_ptr<const Potential::Surroundings>
  Potential::simplified(const std::shared_ptr<const Surroundings> &outer,
                        const Disc                                &disc,
                        const Index                                n_points,
                        const bool                                 with_gradient) const
  {
    const Domain &domain   = discretization.domain();
    const double  n_forces = EquivalentForces::count(domain.medium(), disc.radius, accuracy);
    const auto    n_served = static_cast<double>(n_points);
    if (n_served < 3 * n_forces)
      return outer;

    Surroundings near{{}, {}, disc.centre}, far{{}, outer->forces, outer->origin};
    Index        n_far = far.forces.nodes.size();
    // Gradients are integrated by parts, so the elements of a network must then stay together.
    for (const Index element : outer->elements)
      if (const double distance = gap(
            disc, with_gradient ? domain.network(discretization.network_of_element(element)).disc :
                                  discretization.element(element).curve().disc());
          distance < (EquivalentForces::ratio - 1) * disc.radius)
        near.elements.push_back(element);
      else
        {
          far.elements.push_back(element);
          n_far += rule_size(element, distance);
        }
    // In evaluations of the kernel. The last term is the fit.
    const auto n_sources = static_cast<double>(n_far);
    if (n_served * n_sources < 1.5 * n_forces * (n_served + 2 * n_sources + square(n_forces)))
      return outer;

    const EquivalentForces equivalent(domain.kernel, disc, accuracy);
    auto forces = equivalent.fit(evaluate_tile(far, disc, equivalent.sample_points(), false));
    if (!forces)
      return outer;
    near.forces = std::move(*forces);
    return std::make_shared<const Surroundings>(std::move(near));
  }

  std::vector<FieldValue>
  Potential::evaluate_tile(const Surroundings        &surroundings,
                           const Disc                &tile,
                           const std::vector<Planar> &points,
                           const bool                 with_gradient) const
  {
    std::vector<FieldValue> values(points.size());
    const Domain           &domain = discretization.domain();
    std::array<Sources, 2>  far;
    const auto              radiate_far = [&](const SourceKind kind) {
      Sources &sources = far[static_cast<Index>(kind)];
      for (Index k = 0; sources.nodes.size() > 0 && k < points.size(); ++k)
        values[k] += domain.kernel.radiate(kind, sources, points[k] - tile.centre, with_gradient);
      sources.clear();
    };

    far[static_cast<Index>(SourceKind::force)].append(surroundings.forces,
                                                      surroundings.origin - tile.centre);
    for (const Index element : surroundings.elements)
      {
        const Curve     &curve    = discretization.element(element).curve();
        const SourceKind kind     = discretization.element(element).kind();
        double           distance = gap(tile, curve.disc());
        if (distance < curve.disc().radius)
          distance = project(curve, tile.centre - curve.origin()).distance / 1.1 - tile.radius;
        if (const Index n = distance > tile.radius / 2 ? rule_size(element, distance) : 0; n > 0)
          {
            far[static_cast<Index>(kind)].append(rule(element, n, with_gradient),
                                                 curve.origin() - tile.centre);
            // Short lists stay in the cache while all points use them.
            if (far[static_cast<Index>(kind)].nodes.size() >= 256)
              radiate_far(kind);
            continue;
          }
        for (Index k = 0; k < points.size(); ++k)
          values[k] += evaluate_element(element, points[k], with_gradient);
      }
    radiate_far(SourceKind::opening);
    radiate_far(SourceKind::force);
    return values;
  }

  std::vector<FieldValue>
  Potential::evaluate(const std::vector<Planar> &points, const bool with_gradient) const
  {
    std::vector<FieldValue> values = evaluate_unbounded(points, with_gradient);
    if (!discretization.domain().boundary || points.empty() || discretization.size() == 0)
      return values;
    const std::vector<FieldValue> echoes = discretization.domain().boundary->reflected_field(
      discretization, coefficients, points, with_gradient, accuracy);
    for (Index k = 0; k < points.size(); ++k)
      values[k] += echoes[k];
    return values;
  }

  std::vector<FieldValue>
  Potential::evaluate_unbounded(const std::vector<Planar> &points, const bool with_gradient) const
  {
    std::vector<FieldValue> values(points.size());
    if (points.empty())
      return values;
    std::vector<Disc> discs(points.size());
    std::transform(points.begin(), points.end(), discs.begin(), [](const Planar point) {
      return Disc{point, 0};
    });
    const DiscTree tree(discs, std::clamp<Index>(points.size() / 16, 1, 64));

    Surroundings all{std::vector<Index>(discretization.n_elements()), {}, 0};
    std::iota(all.elements.begin(), all.elements.end(), 0);
    std::vector<std::shared_ptr<const Surroundings>> surroundings(tree.clusters().size());
    const auto everything = surroundings[0] = std::make_shared<const Surroundings>(std::move(all));
    tree.sweep_down([&](const Index k) {
      surroundings[k] =
        simplified(surroundings[tree[k].parent], tree[k].disc, tree[k].size(), with_gradient);
      if (!tree[k].is_leaf())
        return;
      std::vector<Planar> tile;
      for (Index member = tree[k].begin; member < tree[k].end; ++member)
        tile.push_back(points[tree.order()[member]]);
      const auto tile_values = evaluate_tile(*surroundings[k], tree[k].disc, tile, with_gradient);
      for (Index j = 0; j < tile.size(); ++j)
        {
          FieldValue &value = values[tree.order()[tree[k].begin + j]] = tile_values[j];
          if (const std::optional<Planar> step = step_off_joint(tile[j]))
            {
              const auto beside =
                evaluate_tile(*everything, {tile[j], 2 * magnitude(*step)},
                              {tile[j] + *step, tile[j] + 2. * *step}, with_gradient);
              value = beside[1];
              value *= -0.5;
              value += beside[0];
              value *= 2;
            }
        }
    });
    return values;
  }
} // namespace arcwave::internal
