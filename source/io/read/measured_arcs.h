#pragma once

// The steps by which a Points file becomes arcs.

#include "io/read/problem.h"

#include <arcwave/arc_fit.h>

#include <map>

namespace arcwave::io
{
  /// The rows of one arc.
  struct MeasuredArc
  {
    std::string                   name;
    ArcKind                       kind = ArcKind::crack;
    std::vector<dealii::Point<2>> points{};
    /// The file and the line of each point.
    std::vector<std::string> places{};
    /// The points before which the name comes again.
    std::vector<std::size_t> resumptions{};
    /// The points before which the table leaves out lines, such as empty ones.
    std::vector<std::size_t> pauses{};
    /// Whether the names come from a column `arc`. Another, such as `ID`, may number the points.
    bool has_sure_name = false;
  };

  /// Lines about arcs, of which a file may have thousands. Only the first few of a kind are kept.
  class ArcNotes
  {
  public:
    /// `kind` names such arcs in the line that counts the rest.
    void
    add(const std::string &kind, std::string line);

    /// Appends the lines, and the counts of those that were not kept.
    void
    write(const std::string &file, std::vector<std::string> &lines) const;

  private:
    std::map<std::string, std::size_t> counts;
    std::vector<std::string>           kept;
  };

  /// The arcs of the file, in the order of their first rows.
  std::vector<MeasuredArc>
  read_measured_arcs(const Entry &file, Problem &problem);

  /// Says of an arc whose rows or points are not together whether they look like one arc.
  void
  note_joins(const MeasuredArc &arc,
             const std::string &title,
             ArcNotes          &warnings,
             ArcNotes          &remarks);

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
