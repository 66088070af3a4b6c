#include <arcwave/exceptions.h>
#include <arcwave/traces.h>

#include "preprocess/maps/repair.h"
#include "solver/access.h"

namespace arcwave
{
  using namespace internal;

  RepairedTraces
  repair_traces(const std::vector<Trace> &traces,
                const double              snap_distance,
                const std::vector<Arc>   &fixed)
  {
    std::vector<Line> lines;
    for (const Trace &trace : traces)
      {
        Line &line =
          lines.emplace_back(Line{{}, trace.kind, {trace.stiffness.normal, trace.stiffness.shear}});
        std::transform(trace.points.begin(), trace.points.end(), std::back_inserter(line.points),
                       to_planar);
      }
    RepairedLines  repaired = repair_lines(lines, snap_distance, Access::definitions(fixed));
    RepairedTraces result{{}, {}, std::move(repaired.repairs), std::move(repaired.near_misses)};
    for (const auto &[line, corners] : repaired.parts)
      try
        {
          std::vector<dealii::Point<2>> points(corners.size());
          std::transform(corners.begin(), corners.end(), points.begin(), to_point);
          result.arcs.push_back(
            Arc::polyline(traces[line].kind, points).with_stiffness(traces[line].stiffness));
          result.trace_of_arc.push_back(line);
        }
      catch (const ExcInvalidInput &error)
        {
          reject({ErrorSubject::traces, {line}}, " is no arc: ", error.cause());
        }
    return result;
  }
} // namespace arcwave
