#pragma once

/**
 * @file
 * From a fracture map, as it was drawn, to arcs.
 */

#include <arcwave/arc.h>
#include <arcwave/trace_repair.h>

namespace arcwave
{
  /** A polyline of a map. It may have any of the faults that TraceRepair lists. */
  struct Trace
  {
    /** In order along it. */
    std::vector<dealii::Point<2>> points;
    /** The condition on its faces. */
    ArcKind kind = ArcKind::crack;
    /** Of a crack. */
    Arc::Stiffness stiffness{};
  };

  /** What repair_traces() returns. Its TraceRepair count the fixed arcs after the traces. */
  struct RepairedTraces
  {
    /** In the order and direction of the traces. A trace may give one, several or none. */
    std::vector<Arc> arcs;
    /** For each arc, the number of its trace. */
    std::vector<unsigned int> trace_of_arc;
    /** What was done, by trace. */
    std::vector<TraceRepair> repairs;
    /**
     * The gaps and stubs that remain, and that are shorter than a hundredth of both traces
     * that they concern. The shortest comes first.
     */
    std::vector<TraceRepair> near_misses;
  };

  /**
   * Makes arcs of @p traces, for a ScatteringProblem with junctions. An end within
   * @p snap_distance of another arc is joined to it, and a stub that short is trimmed. With 0, ends
   * meet only within rounding. Repairing the result again changes nothing.
   *
   * Ends are also joined to the @p fixed arcs, such as curves and holes, which do not change and
   * are not among the result. A crack is never joined to a rigid arc.
   *
   * Throws ExcInvalidInput if traces of different kind or stiffness overlap, or if the end of a
   * fixed arc would have to move.
   */
  RepairedTraces
  repair_traces(const std::vector<Trace> &traces,
                double                    snap_distance = 0,
                const std::vector<Arc>   &fixed         = {});
} // namespace arcwave
