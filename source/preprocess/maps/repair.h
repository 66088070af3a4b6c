#pragma once

#include "preprocess/maps/drawing.h"

namespace arcwave::internal
{
  /// See RepairedTraces.
  struct RepairedLines
  {
    struct Part
    {
      Index               line;
      std::vector<Planar> points;
    };

    std::vector<Part>        parts;
    std::vector<TraceRepair> repairs, near_misses;
  };

  /// See repair_traces().
  RepairedLines
  repair_lines(const std::vector<Line>          &lines,
               double                            snap_distance,
               const std::vector<ArcDefinition> &fixed);
} // namespace arcwave::internal
