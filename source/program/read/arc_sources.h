#pragma once

// The entries and files that give arcs, and what their readers share.

#include "program/read/maps/trace_map.h"
#include "program/read/problem/problem.h"

#include <arcwave/traces.h>

namespace arcwave::io
{
  /// Hands the lines of a file to `use`, if the problem names such a file.
  void
  read_arc_file(const Entries                               &entries,
                TraceMap::Source                             source,
                Problem                                     &problem,
                const std::function<void(const TraceMap &)> &use);

  /// That of a line, where cracks that have none of their own have the `usual` one.
  Arc::Stiffness
  stiffness_of(const Attributes &own, const Arc::Stiffness &usual);

  // In each, `stiffness` is that of the cracks which have none of their own.

  void
  read_segments(const Entries &entries, const Arc::Stiffness &stiffness, Problem &problem);

  /// `Points file` with its `Noise level`, if it is set.
  void
  read_points(const Entries &entries, const Arc::Stiffness &stiffness, Problem &problem);

  /// The `Traces file` and the `Snap distance`, as they were read.
  struct GivenTraces
  {
    Entry                 file, snap;
    double                snap_distance = 0;
    std::vector<Trace>    traces{};
    std::vector<ArcLabel> labels{};
  };

  GivenTraces
  read_traces(const Entries &entries, const Arc::Stiffness &stiffness, Problem &problem);

  /// Adds the traces, and repairs and snaps them together with the earlier arcs that are
  /// `straight`.
  void
  join_traces(const GivenTraces &given, const std::vector<bool> &straight, Problem &problem);

  /// Moves the ends of cracks onto the surface if they are within the `snap` distance of it, or
  /// within the noise of their fit. Others that are near are near misses.
  void
  snap_to_surface(const Entry &snap, Problem &problem);

  /// Refuses ends that just miss another arc, if a file gives either and no `snap` distance says
  /// what is meant. Arcs that were typed are meant as they are.
  void
  check_near_misses(const Entry &snap, const std::vector<bool> &straight, Problem &problem);

  /// Adds the arc that `make` returns, and names it in any error.
  void
  add_arc(Problem                    &problem,
          std::string                 name,
          const std::string          &place,
          const std::function<Arc()> &make);

  ArcLabel::Type
  type_of(const Arc &arc);

  /// The stiffness is that of all cracks, and leaves other arcs alone.
  Arc
  compliant(const Arc &arc, const Arc::Stiffness &stiffness);

} // namespace arcwave::io
