#pragma once

// The parts of the plane that arcs enclose: holes, and the blocks that cracks cut loose.

#include "geometry/graph.h"

namespace arcwave::internal
{
  /// The inside of a closed chain of edges.
  struct Region
  {
    struct Side
    {
      Index edge;
      /// 1 if the edge runs counter-clockwise round the region, so that its normal points out of
      /// it, and otherwise -1.
      double sign;
    };

    std::vector<Side> sides;
    Disc              disc;
    double            area = 0;
    /// The arc whose inside it is, if it is a hole.
    std::optional<Index> hole;
  };

  /// Regions, some of which may lie inside others.
  class Regions
  {
  public:
    /// The holes among the arcs. Rejects an arc that lies, in whole or part, inside one.
    static Regions
    holes(const Graph &graph, const std::vector<ArcDefinition> &arcs);

    /// All that the walls of holes and the cracks that carry no traction enclose, and with
    /// `rigid_too` all that rigid arcs do. There is a condition for each edge.
    static Regions
    loose(const Graph                      &graph,
          const std::vector<ArcDefinition> &arcs,
          const std::vector<Condition>     &conditions,
          Polarization                      polarization,
          bool                              rigid_too = false);

    const std::vector<Region> &
    all() const
    {
      return regions;
    }

    /// Whether an edge bounds any.
    bool
    has_side(const Index edge) const
    {
      return edge < is_side.size() && is_side[edge];
    }

    /// Of one of all().
    Index
    number_of(const Region &region) const
    {
      return &region - regions.data();
    }

    /// The number of the innermost region that holds a point. A point on a side is outside.
    std::optional<Index>
    around(const Graph &graph, Planar point) const;

    /// The arc that is the wall of that region, if it is a hole.
    std::optional<Index>
    hole_at(const Graph &graph, const Planar point) const
    {
      const std::optional<Index> region = around(graph, point);
      return region ? regions[*region].hole : std::nullopt;
    }

    /// The side of an arc on which the solid is, if it is the wall of one of these, and
    /// otherwise 1.
    double
    solid_side(Index arc) const;

  private:
    explicit Regions(std::vector<Region> regions);

    std::vector<Region>     regions;
    std::optional<DiscTree> tree;
    std::vector<bool>       is_side;
  };
} // namespace arcwave::internal
