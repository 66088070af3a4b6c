#pragma once

#include "preprocess/points/leg.h"

namespace arcwave::internal
{
  /// Legs that meet at the corners which the points show.
  Leg
  fit_legs(const Polyline &points, const Survey &survey);

  /// One polynomial that runs along all the pieces of a path. It has the same ends, and the higher
  /// its degree, the more tightly it rounds the joints.
  Series
  rounded(const std::vector<Series> &pieces, Index degree);
} // namespace arcwave::internal
