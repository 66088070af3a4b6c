#pragma once

#include "program/read/maps/trace_map.h"

namespace arcwave::io
{
  struct Projection
  {
    /// None if the map is solved in its own coordinates.
    std::optional<MapFrame> frame;
    /// In the lengths of the plane.
    double unit_of_heights = 1;
    /// For the summary.
    std::string description;
  };

  /// Takes the lines of a map from a reference `system` into true metres. The plane's y axis has
  /// the direction that the map's has at its centre.
  Projection
  project(const std::string &system, TraceMap &map);
} // namespace arcwave::io
