#pragma once

// The faults of a fracture map, in words.

#include "io/request.h"

namespace arcwave::io
{
  /// As repairs.csv has them.
  struct RepairWords
  {
    const char *fault, *action;
  };

  RepairWords
  words_for(TraceRepair::Type type);

  /// A line for each kind of repair, with its count and its first place.
  std::vector<std::string>
  describe_repairs(const MapReport &map);

  /// One line that names the first few, and suggests a snap distance. There must be one.
  std::string
  describe_near_misses(const MapReport &map);
} // namespace arcwave::io
