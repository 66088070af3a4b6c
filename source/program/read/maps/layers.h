#pragma once

#include "program/read/maps/trace_map.h"

namespace arcwave::io
{
  /// Reads the features of a map through GDAL from the decoded `text` of its file, which has the
  /// format of that `extension`. Returns the number of points that GDAL found in each.
  std::vector<std::size_t>
  read_layers(std::string text, const std::string &extension, TraceMap &map);
} // namespace arcwave::io
