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

    /// The largest component of the total stress, over mu.
    double
    largest_stress(const Potential           &scattered,
                   const Excitation          &excitation,
                   const Medium              &medium,
                   const std::vector<Planar> &points)
    {
      std::vector<FieldValue> values = scattered.evaluate(points, true);
      double                  stress = 0;
      for (Index k = 0; k < points.size(); ++k)
        {
          if (excitation.incident)
            values[k] += excitation.incident(points[k], 0);
          for (const Complex component : values[k].stress(medium))
            stress = std::max(stress, magnitude(component / medium.mu));
        }
      return stress;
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

  void
  Probes::lower(std::vector<double>  &yardsticks,
                const Discretization &space,
                const Complex        *x,
                const Excitation     &excitation) const
  {
    // A stress times its arc's lever is a yardstick. Mode n fades at least like exp(-n distance).
    std::vector<double> levers(yardsticks.size(), infinity);
    double              harmless = 0;
    for (Index arc = 0; arc < levers.size(); ++arc)
      if (const double fading = static_cast<double>(space.n_modes()[arc]) * distances[arc];
          fading < 7)
        {
          levers[arc] = std::exp(fading) * space.scene().curve(arc).length();
          harmless    = std::max(harmless, yardsticks[arc] / levers[arc]);
        }
    if (harmless == 0)
      return;

    const std::vector<double> scales = space.scales();
    std::vector<Complex>      coefficients(scales.size());
    std::transform(scales.begin(), scales.end(), x, coefficients.begin(), std::multiplies<>());
    const Potential scattered(space, coefficients.data(), 1e-5);
    const Medium   &medium = space.scene().medium();
    // Points near an arc are costly, and outside a shadow two of them mostly settle the matter.
    if (sample.size() > 4 &&
        largest_stress(scattered, excitation, medium,
                       {sample.front(), sample[sample.size() / 2]}) >= harmless)
      return;

    const double stress = largest_stress(scattered, excitation, medium, sample);
    for (Index arc = 0; arc < levers.size(); ++arc)
      if (levers[arc] < infinity)
        yardsticks[arc] = std::min(yardsticks[arc], stress * levers[arc]);
  }
} // namespace arcwave::internal
