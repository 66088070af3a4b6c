#pragma once

// One round of snapping a connected drawing. Each does what it can without disturbing its own
// work, and returns whether it changed anything. The drawing must then be connected again.

#include "geometry/drawing.h"

namespace arcwave::internal
{
  /// Removes stubs, and branches that stay within `distance` of an arc from which they start.
  bool
  trim_branches(Drawing &drawing, double distance);

  /// Moves the ends of lines onto arcs, corners and junctions that are within `distance`.
  bool
  join_ends(Drawing &drawing, double distance);
} // namespace arcwave::internal
