#pragma once

// The faults of a fracture map, in words.

#include "program/request.h"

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
  describe_repairs(const MapReport &map, const Request &request);

  // There must be a near miss for these.

  /// Their count, and the places of the first few.
  std::string
  describe_near_misses(const MapReport &map, const Request &request);

  /// A round number that closes those which seem meant to meet.
  std::string
  suggest_snap_distance(const MapReport &map);
} // namespace arcwave::io
