#include "solver/probes.h"

#include "base/parallel.h"
#include "fields/potential.h"
#include "geometry/cluster_tree.h"
#include "geometry/distance.h"

namespace arcwave::internal
{
  namespace
  {
    constexpr Index largest_sample = 32;

    /// The distance from a curve to the nearest point of a cluster, or `horizon` if that is less.
    double
    nearest(const Curve &curve, const ClusterTree &tree, const Index k, const double horizon)
    {
      if (gap(tree[k].disc, curve.disc()) >= horizon)
        return horizon;
      if (tree[k].is_leaf())
        return std::min(horizon, project(curve, tree[k].disc.centre - curve.origin()).distance);
      return nearest(curve, tree, tree[k].first_child + 1,
                     nearest(curve, tree, tree[k].first_child, horizon));
    }
  } // namespace

  Probes::Probes(const Scene &scene, const std::vector<Planar> &points)
    : distances(scene.arcs.size(), infinity)
  {
    if (points.empty())
      return;
    std::vector<Disc> discs;
    discs.reserve(points.size());
    for (const Planar point : points)
      discs.push_back({point, 0});
    const ClusterTree tree(discs, 1);
    parallel_for(distances.size(), [&](const Index arc) {
      const double length = scene.curve(arc).length();
      if (const double distance = nearest(scene.curve(arc), tree, 0, length / 2);
          distance < length / 2)
        distances[arc] = distance / length;
    });
    for (Index k = 0, n = std::min(points.size(), largest_sample); k < n; ++k)
      sample.push_back(points[tree.order()[k * points.size() / n]]);
  }

  std::vector<double>
  Probes::yardsticks(const Discretization &space,
                     const Complex        *x,
                     const Excitation     &excitation) const
  {
    // Mode n fades at least like exp(-n distance).
    std::vector<double> result(distances.size());
    for (Index arc = 0; arc < result.size(); ++arc)
      {
        const double fading = static_cast<double>(space.n_modes()[arc]) * distances[arc];
        result[arc]         = fading < 7 ? std::exp(fading) : infinity;
      }
    if (*std::min_element(result.begin(), result.end()) == infinity)
      return result;

    const std::vector<double> scales = space.scales();
    std::vector<Complex>      coefficients(scales.size());
    std::transform(scales.begin(), scales.end(), x, coefficients.begin(), std::multiplies<>());
    std::vector<FieldValue> values =
      Potential(space, coefficients.data(), 1e-5).evaluate(sample, true);

    const Medium &medium = space.scene().medium();
    double        stress = 0;
    for (Index k = 0; k < sample.size(); ++k)
      {
        if (excitation.incident)
          values[k] += excitation.incident(sample[k], 0);
        for (const Complex component : values[k].stress(medium))
          stress = std::max(stress, magnitude(component / medium.mu));
      }
    for (Index arc = 0; arc < result.size(); ++arc)
      if (result[arc] < infinity)
        result[arc] *= stress * space.scene().curve(arc).length();
    return result;
  }
} // namespace arcwave::internal
