#pragma once

#include "geometry/graph.h"

#include <arcwave/trace_repair.h>

#include <map>

namespace arcwave::internal
{
  /// A polyline as someone drew it, with all its faults.
  struct Line
  {
    std::vector<Planar> points;
    ArcKind             kind = ArcKind::crack;
    FaceStiffness       stiffness{};
  };

  /// A straight stretch of a line.
  struct Link
  {
    std::array<Planar, 2> ends;
    Index                 line;
    /// Whether it begins at a point of the line's own, and not at one where the line was only cut.
    bool                 begins_at_corner = true;
    std::array<Index, 2> vertices{};

    double
    length() const
    {
      return magnitude(ends[1] - ends[0]);
    }

    /// The share of the way at which it is nearest to a point.
    double
    foot(Planar point) const;

    Planar
    at(double share) const;

    double
    distance(const Planar point) const
    {
      return magnitude(foot(point) * (ends[1] - ends[0]) - (point - ends[0]));
    }

    /// The share of the way at which another link passes from one side of it to the other.
    std::optional<double>
    crossing(const Link &other) const;

    Disc
    disc() const
    {
      return {at(0.5), length() / 2};
    }
  };

  TraceRepair
  make_repair(TraceRepair::Type type, Index line, Index other, Planar point, double size);

  /// Lines that may be changed, among arcs that may not. Where Graph rejects, this repairs. Lines
  /// are numbered first, and then the fixed arcs.
  class Drawing
  {
  public:
    /// Keeps both references. Leaves out repeated points, and lines that have no length.
    Drawing(const std::vector<Line> &lines, const std::vector<ArcDefinition> &fixed);

    /// Cuts the links wherever they meet, so that they share nothing but vertices. Of a stretch
    /// that is drawn twice it keeps the first.
    void
    connect();

    /// Undoes the cuts that Graph will find again. The vertices are void until connect().
    void
    straighten();

    /// The same holds after this.
    void
    remove_links(const std::vector<bool> &removed);

    /// Whether a link begins where the one before it in the same line ends.
    bool
    continues(Index link) const;

    /// Of each line as it is now, and then of each fixed arc.
    std::vector<double>
    lengths() const;

    /// The branches that leave a vertex. A fixed arc counts as two.
    Index
    degree(const Index vertex) const
    {
      return vertices[vertex].ends.size() + (fixed_at[vertex] ? 2 : 0);
    }

    /// Points of two links that are this close are one point. It is more than Graph allows, so
    /// that what stays apart here stays apart there.
    double
    rounding(const Link &a, const Link &b) const;

    bool
    have_same_faces(Index line, Index other) const;

    /// Calls `visit` with the number and the curve of each piece of a fixed arc that is near.
    void
    for_each_fixed_near(const Disc                                      &disc,
                        const std::function<void(Index, const Curve &)> &visit) const;

    void
    note(TraceRepair::Type type, Index line, Index other, Planar point, double size = 0);

    const std::vector<Line>          &lines;
    const std::vector<ArcDefinition> &fixed;

    /// By line, and then along it.
    std::vector<Link> links;
    /// In the order of their first links, and with their ends in that of the links.
    std::vector<Vertex> vertices;
    /// A fixed arc on which the vertex lies.
    std::vector<std::optional<Index>> fixed_at;
    std::vector<TraceRepair>          repairs;

  private:
    void
    find_vertices();

    void
    remove_repeated_links();

    /// Of each line as it was given.
    std::vector<double>                          longest_link;
    std::vector<std::pair<Index, const Curve *>> fixed_pieces;
    std::optional<DiscTree>                      fixed_tree;
    /// The place among the repairs of the overlap of two lines.
    std::map<std::array<Index, 2>, Index> overlaps;
  };
} // namespace arcwave::internal
