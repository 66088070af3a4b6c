#pragma once

#include "program/read/maps/gdal.h"
#include "program/read/maps/trace_map.h"

namespace arcwave::io
{
  /// Whether one of GDAL's geometries, which may be null, is a line or holds one.
  bool
  has_lines(OGRGeometryH geometry);

  /// Adds its lines to the latest feature of a map, and takes note of what else it holds. Returns
  /// the number of all its points.
  std::size_t
  add_geometry(OGRGeometryH geometry, TraceMap &map);
} // namespace arcwave::io
