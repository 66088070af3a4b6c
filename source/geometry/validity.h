#pragma once

#include "geometry/curve.h"

namespace arcwave::internal
{
  /// Rejects a curve that has no length, has a cusp, is closed, or meets itself.
  void
  check_open_arc(const Curve &curve);

  /// Rejects arcs that cross, touch or overlap, and names such a pair.
  void
  check_disjoint(const std::vector<Scatterer> &arcs);
} // namespace arcwave::internal
