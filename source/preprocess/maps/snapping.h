#pragma once

// One round of snapping a connected drawing. Each does what it can without disturbing its own
// work, and returns whether it changed anything. The drawing must then be connected again.

#include "preprocess/maps/drawing.h"

namespace arcwave::internal
{
  /// People draw traces to about this share of their length.
  constexpr double near_share = 0.01;

  /// Removes the free ends that double back, and stay within `distance` or the `near_share` of
  /// their own line.
  bool
  trim_hooks(Drawing &drawing, double distance);

  /// Removes stubs, and branches that stay within `distance` of an arc from which they start.
  bool
  trim_branches(Drawing &drawing, double distance);

  /// Moves the ends of lines onto arcs, corners and junctions that are within `distance`.
  bool
  join_ends(Drawing &drawing, double distance);
} // namespace arcwave::internal
