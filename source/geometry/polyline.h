#pragma once

// Measured points as the corners of a polyline. No two in a row are the same.

#include "base/types.h"

#include <vector>

namespace arcwave::internal
{
  using Polyline = std::vector<Planar>;

  /// A smaller turn is the rounding of points on a line.
  constexpr double least_turn = 1e-6;

  /// The signed angle from the direction a to the direction b.
  double
  angle_from(Planar a, Planar b);

  /// The signed change of direction at an inner point.
  double
  turn_at(const Polyline &points, Index point);

  /// The lengths of the gaps between the points.
  std::vector<double>
  gaps_of(const Polyline &points);

  double
  length_of(const Polyline &points);

  double
  distance_from(const Polyline &points, Planar point);

  /// The points from `first` to `last`, both included.
  Polyline
  part_of(const Polyline &points, Index first, Index last);

  /// The points that Douglas and Peucker's method keeps, so that the rest are within `tolerance`.
  Polyline
  simplified(const Polyline &points, double tolerance);

  /// Whether the line turns left and right by turns, as noise makes it do and a shape does not.
  bool
  is_rough(const Polyline &points);
} // namespace arcwave::internal
