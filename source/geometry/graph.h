#pragma once

#include "geometry/arc_definition.h"
#include "geometry/disc_tree.h"
#include "geometry/free_faces.h"

#include <array>
#include <optional>

namespace arcwave::internal
{
  /// A smooth part of an arc that meets others at its ends only.
  struct Edge
  {
    /// It runs the way of the arc, and ends on the vertices.
    std::shared_ptr<const Curve> curve;
    Index                        arc;
    /// The arc's parameters at the two ends. In between, the two parameters are proportional.
    std::array<double, 2> range;
    std::array<Index, 2>  vertices;
  };

  struct EdgeEnd
  {
    Index edge;
    /// 0 where the edge leaves the vertex, and 1 where it arrives.
    Index end;
  };

  /// A tip, a corner, or a place where arcs meet.
  struct Vertex
  {
    Planar point;
    /// Counter-clockwise.
    std::vector<EdgeEnd> ends;

    bool
    is_tip() const
    {
      return ends.size() == 1;
    }
  };

  /// A connected set of arcs. A smooth, separate arc is the smallest.
  struct Network
  {
    /// Both in ascending order.
    std::vector<Index> edges, vertices;
    Disc               disc;
    double             length = 0;

    /// The length over which its density varies.
    double
    extent() const
    {
      return edges.size() == 1 ? length : std::min(length, pi * disc.radius);
    }

    bool
    has_loops() const
    {
      return edges.size() >= vertices.size();
    }
  };

  /// Arcs, cut into edges wherever they turn a corner or meet.
  class Graph
  {
  public:
    /// Rejects arcs that overlap, a rigid arc that meets a crack or a hole, and, unless
    /// `arcs_may_meet`, any two arcs that meet. Where arcs reach a free face, they must have its
    /// collar among them. The parts of holes in the air get no edges, and those of others are
    /// rejected.
    Graph(const std::vector<ArcDefinition> &arcs, bool arcs_may_meet, FreeFaces faces = {});

    FreeFaces faces;

    /// By arc, and then along it.
    std::vector<Edge>   edges;
    std::vector<Vertex> vertices;
    /// In the order of their first arcs. If no arcs meet, network i is arc i.
    std::vector<Network> networks;
    /// The edges of arc i are first_edge[i] to first_edge[i + 1] - 1.
    std::vector<Index> first_edge;
    std::vector<Index> network_of_arc;

    /// Whether any two edges meet.
    bool
    has_joints() const
    {
      return edges.size() > networks.size();
    }

    /// The unit tangent with which an edge leaves a vertex.
    Planar
    direction(const EdgeEnd &end) const;

    /// The angles between neighbouring edges of a vertex. A tip has the one angle 2 pi.
    std::vector<double>
    wedges(Index vertex) const;

    /// The edges whose discs reach into `disc`, or very nearly do.
    std::vector<Index>
    edges_near(const Disc &disc) const;

  private:
    void
    drop_bare_vertices();

    void
    sort_ends();

    void
    find_networks(Index n_arcs);

    std::optional<DiscTree> edge_tree;
  };
} // namespace arcwave::internal
