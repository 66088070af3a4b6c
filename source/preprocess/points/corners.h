#pragma once

#include "geometry/polyline.h"

namespace arcwave::internal
{
  /// A smaller change of direction is not called a corner.
  constexpr double least_corner_angle = 8 * pi / 180;

  /// Fewer points show their noise only if it is plain from how they turn.
  constexpr Index fewest_points_for_noise = 12;

  /// The standard deviation of the coordinates, from short runs of the points.
  double
  estimate_noise(const Polyline &points);

  /// The inner points near which a kink explains the data far better than a smooth bend, in order.
  std::vector<Index>
  find_corners(const Polyline &points, double noise_level);
} // namespace arcwave::internal
