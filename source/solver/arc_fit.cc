#include "base/errors.h"
#include "geometry/fit.h"
#include "solver/access.h"

#include <arcwave/arc_fit.h>

namespace arcwave
{
  using namespace internal;

  ArcFit
  fit_arc(const ArcKind                        kind,
          const std::vector<dealii::Point<2>> &points,
          std::optional<double>                noise_level)
  {
    constexpr Index most_points = 20000;
    if (points.size() > most_points)
      reject("there are ", points.size(), " points, and the limit is ", most_points);
    if (noise_level && !(*noise_level >= 0 && *noise_level <= 1e30))
      reject("the noise level must be finite and not negative, and is ", *noise_level);

    std::vector<Planar> local;
    std::vector<Index>  positions;
    double              extent = 0;
    for (Index i = 0; i < points.size(); ++i)
      {
        if (!(std::abs(to_planar(points[i])) <= 1e30))
          reject("point ", i, " is not finite, or beyond the largest coordinate, 1e30");
        if (i > 0 && to_planar(points[i]) == to_planar(points[i - 1]))
          continue;
        local.push_back(to_planar(points[i] - points[0]));
        positions.push_back(i);
        extent = std::max(extent, std::abs(local.back()));
      }
    if (extent < 1e-30)
      reject("an arc needs at least two different points");
    if (local.back() == local.front())
      reject("the curve is closed: its first and last points are the same");
    for (Planar &point : local)
      point /= extent;
    if (noise_level)
      *noise_level /= extent;

    std::vector<ArcFit::Corner> corners;
    for (const auto &[point, angle] : find_corners(local, noise_level))
      corners.push_back({positions[point], angle});

    if (!noise_level && local.size() < fewest_points_to_estimate_noise)
      noise_level = 0;
    CurveFit fit = fit_curve(local, noise_level);
    if (fit.largest_distance > 0.1 + 5 * noise_level.value_or(0))
      reject("no smooth curve comes within ", fit.largest_distance * extent, " of all points: ",
             corners.empty() ? "they must be in order along the arc" :
                               concatenate("they are out of order, or have a corner at ",
                                           to_planar(points[corners[0].point])));
    for (Planar &coefficient : fit.series)
      coefficient *= extent;

    const Planar origin   = to_planar(points[0]);
    const auto   make_arc = [&] {
      try
        {
          return Access::make_arc(
              kind, std::make_shared<const Curve>(origin, fit.series,
                                                epsilon * (std::abs(origin) + extent)));
        }
      catch (...)
        {
          if (corners.empty() || current_input_error().empty())
            throw;
          reject("no smooth arc follows the points round their corner at ",
                   to_planar(points[corners[0].point]),
                   "; set a noise level that lets it be rounded off");
        }
    };
    return {make_arc(),
            static_cast<unsigned int>(fit.series.size() - 1),
            fit.noise_level * extent,
            fit.rms_distance * extent,
            fit.largest_distance * extent,
            corners};
  }
} // namespace arcwave
