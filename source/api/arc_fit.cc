#include "base/errors.h"
#include "preprocess/points/corners.h"
#include "preprocess/points/fit.h"
#include "solver/access.h"

#include <arcwave/arc_fit.h>

namespace arcwave
{
  using namespace internal;

  static_assert(fewest_points_to_estimate_noise == fewest_points_for_noise);

  PathFit
  fit_path(const ArcKind                        kind,
           const std::vector<dealii::Point<2>> &points,
           const Corners                        corners,
           const std::optional<double>          noise_level)
  {
    constexpr Index most_points = 20000;
    if (points.size() > most_points)
      reject("there are ", points.size(), " points, and the limit is ", most_points);
    if (noise_level && !(*noise_level >= 0 && *noise_level <= 1e30))
      reject("the noise level must be finite and not negative, and is ", *noise_level);

    double extent = 0;
    for (Index i = 0; i < points.size(); ++i)
      {
        if (!(std::abs(to_planar(points[i])) <= 1e30))
          reject("point ", i, " is not finite, or beyond the largest coordinate, 1e30");
        extent = std::max(extent, std::abs(to_planar(points[i] - points[0])));
      }
    if (extent < 1e-30)
      reject("an arc needs at least two different points");

    Polyline           distinct;
    std::vector<Index> positions;
    for (Index i = 0; i < points.size(); ++i)
      if (i == 0 || std::abs(to_planar(points[i]) - distinct.back()) > 10 * epsilon * extent)
        {
          distinct.push_back(to_planar(points[i]));
          positions.push_back(i);
        }

    const CurveFit fit = fit_curve(kind, distinct, noise_level, corners == Corners::keep);
    std::vector<PathFit::Corner> found;
    found.reserve(fit.corners.size());
    for (const auto &[point, angle] : fit.corners)
      found.push_back({positions[point], angle});
    return {Access::make_arc(fit.arc), static_cast<unsigned int>(fit.degree),
            fit.noise_level,           fit.rms_distance,
            fit.largest_distance,      std::move(found),
            fit.polyline_distance,     fit.tip_uncertainty,
            fit.follows_polyline};
  }
} // namespace arcwave
