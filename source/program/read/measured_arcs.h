#pragma once

// Where measured arcs meet, and where the polylines through their points do.

#include "program/read/problem/problem.h"

#include <arcwave/arc_fit.h>

namespace arcwave::io
{
  /// The points of one arc.
  struct MeasuredArc
  {
    ArcKind                       kind;
    std::vector<dealii::Point<2>> points;
  };

  /// None if the points are too many for that, or make no valid polyline.
  std::optional<Arc>
  polyline_of(const MeasuredArc &arc);

  /// Two arcs whose fits meet in another way than the polylines through their points do.
  struct ChangedMeeting
  {
    std::size_t first, second;
    bool        polylines_meet;
  };

  std::vector<ChangedMeeting>
  changed_meetings(const std::vector<MeasuredArc> &arcs, const std::vector<PathFit> &fits);
} // namespace arcwave::io
