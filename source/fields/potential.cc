#include "fields/potential.h"

#include "base/parallel.h"
#include "fields/equivalent_forces.h"
#include "fields/near_quadrature.h"
#include "geometry/cluster_tree.h"
#include "spectral/transform.h"

#include <numeric>

namespace arcwave::internal
{
  Potential::Potential(const Discretization &discretization,
                       const Complex        *coefficients,
                       const double          accuracy)
    : discretization(discretization)
    , coefficients(coefficients)
    , accuracy(accuracy)
    , rules(discretization.n_arcs())
  {}

  Index
  Potential::rule_size(const Index arc, const double distance) const
  {
    // The rule needs to resolve the kernel, or else to be exact for its product with the density.
    const Scene &scene   = discretization.scene();
    const auto   n_modes = static_cast<double>(discretization.n_modes()[arc] + 2);
    const double kernel_modes =
      scene.curve(arc).bandwidth(scene.medium().wavenumber(), distance, accuracy) + 1;
    const double n = std::min(kernel_modes, (kernel_modes + n_modes) / 2 + 1);
    // The quadrature for near points sums the density's series at each of its own nodes.
    return n < 2000 + n_modes * std::min(20 + n_modes / 5, 100.) ?
             transform_size(static_cast<Index>(n)) :
             0;
  }

  const Sources &
  Potential::rule(const Index arc, const Index n, const bool with_gradient) const
  {
    return rules[arc].get({n, with_gradient}, [&] {
      return ArcDensity(discretization, coefficients, arc).gauss_sources(n, with_gradient);
    });
  }

  std::shared_ptr<const Potential::Surroundings>
  Potential::simplified(const std::shared_ptr<const Surroundings> &outer,
                        const Disc                                &disc,
                        const Index                                n_points) const
  {
    const Scene &scene    = discretization.scene();
    const double n_forces = EquivalentForces::count(scene.medium(), disc.radius, accuracy);
    const auto   n_served = static_cast<double>(n_points);
    if (n_served < 3 * n_forces)
      return outer;

    Surroundings near{{}, {}, disc.centre}, far{{}, outer->forces, outer->origin};
    Index        n_far = far.forces.nodes.size();
    for (const Index arc : outer->arcs)
      if (const double distance = gap(disc, scene.curve(arc).disc());
          distance < (EquivalentForces::ratio - 1) * disc.radius)
        near.arcs.push_back(arc);
      else
        {
          far.arcs.push_back(arc);
          n_far += rule_size(arc, distance);
        }
    // In evaluations of the kernel. The last term is the fit.
    const auto n_sources = static_cast<double>(n_far);
    if (n_served * n_sources < 1.5 * n_forces * (n_served + 2 * n_sources + square(n_forces)))
      return outer;

    const EquivalentForces equivalent(scene.kernel, disc, accuracy);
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
    const Scene            &scene = discretization.scene();
    std::array<Sources, 2>  far;
    const auto              radiate_far = [&](const ArcKind kind) {
      Sources &sources = far[static_cast<Index>(kind)];
      for (Index k = 0; sources.nodes.size() > 0 && k < points.size(); ++k)
        values[k] += scene.kernel.radiate(kind, sources, points[k] - tile.centre, with_gradient);
      sources.clear();
    };

    far[static_cast<Index>(ArcKind::rigid)].append(surroundings.forces,
                                                   surroundings.origin - tile.centre);
    for (const Index arc : surroundings.arcs)
      {
        const Curve  &curve    = scene.curve(arc);
        const ArcKind kind     = scene.arcs[arc].kind;
        double        distance = gap(tile, curve.disc());
        if (distance < curve.disc().radius)
          distance = project(curve, tile.centre - curve.origin()).distance / 1.1 - tile.radius;
        if (const Index n = distance > tile.radius / 2 ? rule_size(arc, distance) : 0; n > 0)
          {
            far[static_cast<Index>(kind)].append(rule(arc, n, with_gradient),
                                                 curve.origin() - tile.centre);
            // Short lists stay in the cache while all points use them.
            if (far[static_cast<Index>(kind)].nodes.size() >= 256)
              radiate_far(kind);
            continue;
          }
        for (Index k = 0; k < points.size(); ++k)
          {
            const Planar     local   = points[k] - curve.origin();
            const Projection nearest = project(curve, local);
            if (const Index n = rule_size(arc, nearest.distance / 1.1); n > 0)
              values[k] +=
                scene.kernel.radiate(kind, rule(arc, n, with_gradient), local, with_gradient);
            else
              values[k] += radiate_nearby(scene.kernel, scene.arcs[arc],
                                          ArcDensity(discretization, coefficients, arc), local,
                                          nearest, with_gradient);
          }
      }
    radiate_far(ArcKind::crack);
    radiate_far(ArcKind::rigid);
    return values;
  }

  std::vector<FieldValue>
  Potential::evaluate(const std::vector<Planar> &points, const bool with_gradient) const
  {
    std::vector<FieldValue> values(points.size());
    if (points.empty())
      return values;
    std::vector<Disc> discs(points.size());
    std::transform(points.begin(), points.end(), discs.begin(), [](const Planar point) {
      return Disc{point, 0};
    });
    const ClusterTree tree(discs, std::clamp<Index>(points.size() / 16, 1, 64));

    Surroundings all{std::vector<Index>(discretization.n_arcs()), {}, 0};
    std::iota(all.arcs.begin(), all.arcs.end(), 0);
    std::vector<std::shared_ptr<const Surroundings>> surroundings(tree.clusters().size());
    surroundings[0] = std::make_shared<const Surroundings>(std::move(all));
    tree.sweep_down([&](const Index k) {
      surroundings[k] = simplified(surroundings[tree[k].parent], tree[k].disc, tree[k].size());
      if (!tree[k].is_leaf())
        return;
      std::vector<Planar> tile;
      for (Index member = tree[k].begin; member < tree[k].end; ++member)
        tile.push_back(points[tree.order()[member]]);
      const auto tile_values = evaluate_tile(*surroundings[k], tree[k].disc, tile, with_gradient);
      for (Index j = 0; j < tile.size(); ++j)
        values[tree.order()[tree[k].begin + j]] = tile_values[j];
    });
    return values;
  }
} // namespace arcwave::internal
