#pragma once

#include "preprocess/maps/drawing.h"

namespace arcwave::internal
{
  /// One pass of Drawing::connect(): cuts links where they cross or touch, and merges the vertices
  /// that rounding cannot tell apart. That bends links a little, so they may meet anew. Returns
  /// whether anything changed. If not, the vertices still hold, and know their fixed arcs.
  bool
  cut_links(Drawing &drawing);
} // namespace arcwave::internal
