#pragma once

#include "geometry/arc_definition.h"

namespace arcwave::internal
{
  /// Rejects a curve that has no length, has a cusp, is closed, or meets itself.
  void
  check_open_arc(const Curve &curve);

  /// Rejects the wall of a hole that has no length, has a cusp, is open, or meets itself.
  void
  check_closed_curve(const Curve &curve);

  /// Rejects pieces that have no length or run along each other, and a hole that meets itself.
  void
  check_polyline(const ArcDefinition &arc);
} // namespace arcwave::internal
