#pragma once

#include "geometry/distance.h"

#include <string>

namespace arcwave::internal
{
  /// The share of a curve's length that counts as rounding, wherever the curve lies.
  constexpr double touching_share = 1e-9;

  /// Gaps below this are rounding: the curves on either side of one meet.
  double
  touching_distance(const Curve &curve);

  double
  touching_distance(const Curve &a, const Curve &b);

  /// Segments that meet at a smaller angle overlap. `length` is that of the shorter one.
  double
  overlap_angle(double touching, double length);

  struct Contacts
  {
    /// Where the curves cross or touch. An end that touches has exactly the parameter -1 or 1.
    std::vector<Approach> points;
    /// Whether they stay together for a stretch, which begins at the last of the points.
    bool overlap = false;
  };

  Contacts
  find_contacts(const Curve &a, const Curve &b);

  /// "(x,y)", to a ten-thousandth of `length`, however far from the origin the point is.
  std::string
  describe_place(Planar point, double length);
} // namespace arcwave::internal
