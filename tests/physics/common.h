#pragma once

#include "support/errors.h"
// These come second, since deal.II's macro Assert would rename a function of GoogleMock.
#include <arcwave/arc_fit.h>
#include <arcwave/fracture.h>
#include <arcwave/pulse.h>
#include <arcwave/scattering_matrix.h>

#include "support/problems.h"

namespace arcwave::testing
{
  using Point = dealii::Point<2>;

  /// P waves travel at 2 and S waves at 1.
  inline const Material solid(2, 1, 1);

  inline Arc
  crack(const Point &begin, const Point &end)
  {
    return Arc::segment(ArcKind::crack, begin, end);
  }

  inline Arc
  wavy(const ArcKind kind)
  {
    return {kind, [](const double t) { return Point(t, 0.3 * std::sin(2 * t)); }};
  }
} // namespace arcwave::testing
