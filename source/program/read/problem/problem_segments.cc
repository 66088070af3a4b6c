#include "program/read/arc_sources.h"

namespace arcwave::io
{
  void
  read_segments(const Entries &entries, const Arc::Stiffness &stiffness, Problem &problem)
  {
    read_arc_file(entries, TraceMap::segments, problem, [&](const TraceMap &map) {
      for (const TraceMap::Line &line : map.lines)
        {
          const TraceMap::Feature &feature = map.features[line.feature];
          add_arc(problem, feature.attributes.name, feature.place, [&] {
            // A projection gives a segment a corner wherever another ends on it.
            const ArcKind kind   = feature.attributes.kind.value_or(ArcKind::crack);
            const auto    points = to_points(line.points);
            return (points.size() == 2 ? Arc::segment(kind, points[0], points[1]) :
                                         Arc::polyline(kind, points))
              .with_stiffness(stiffness_of(feature.attributes, stiffness));
          });
          problem.labels.back().is_from_file = true;
        }
    });
  }
} // namespace arcwave::io
