#pragma once

#include "geometry/graph.h"
#include "studies/derivative/motion/velocity.h"

namespace arcwave::internal
{
  /// The rate at which the points of an edge move, if each keeps its parameter on the edge.
  struct EdgeVelocity
  {
    /// Empty at rest.
    Series series;
    /// Those of its vertices, which all edges there share to the last digit.
    std::array<Planar, 2> ends{};
  };

  /// For each edge. A junction slides along the arcs that pass through it, and so does a mouth
  /// along its collar, and the edges between are stretched evenly. Rejects a velocity that belongs
  /// to other arcs, or that takes apart what meets.
  std::vector<EdgeVelocity>
  edge_velocities(const Graph                      &graph,
                  const std::vector<ArcDefinition> &arcs,
                  const VelocityDefinition         &velocity);
} // namespace arcwave::internal
