#pragma once

// The entries and files that give arcs, and what their readers share.

#include "io/read/problem.h"
#include "io/read/table.h"

namespace arcwave::io
{
  // In each, `stiffness` is that of the cracks which have none of their own.

  void
  read_segments(const Entry &file, const Arc::Stiffness &stiffness, Problem &problem);

  /// `Points file` with its `Noise level`, if it is set.
  void
  read_points(const Entries &entries, const Arc::Stiffness &stiffness, Problem &problem);

  /// Adds the `Traces file`, if it is set, and repairs and snaps its traces together with the
  /// earlier arcs that are `straight`.
  void
  read_traces(const Entries           &entries,
              const Arc::Stiffness    &stiffness,
              const std::vector<bool> &straight,
              Problem                 &problem);

  /// Moves the ends of cracks onto the surface if they are within the `snap` distance of it, or
  /// within the noise of their fit. Warns of others that are near.
  void
  snap_to_surface(const Entry &snap, Problem &problem);

  /// For arcs that are no map, and stay as they are.
  void
  warn_of_near_misses(const std::vector<bool> &straight, Problem &problem);

  /// Adds the arc that `make` returns, and names it in any error.
  void
  add_arc(Problem                    &problem,
          std::string                 name,
          const std::string          &place,
          const std::function<Arc()> &make);

  /// No word means a crack.
  ArcKind
  read_kind(std::string_view word);

  ArcLabel::Type
  type_of(const Arc &arc);

  /// The stiffness is that of all cracks, and leaves other arcs alone.
  Arc
  compliant(const Arc &arc, const Arc::Stiffness &stiffness);

} // namespace arcwave::io
