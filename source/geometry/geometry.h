#pragma once

#include "geometry/regions.h"

namespace arcwave::internal
{
  /// Arcs, their graph, and their holes: all that depends on neither the material nor the
  /// frequency.
  struct Geometry
  {
    /// Rejects what Graph and Regions do. Collars come after the arcs that were given.
    Geometry(std::vector<ArcDefinition> arcs, bool arcs_may_meet = true, FreeFaces faces = {});

    /// For each edge, the condition that its arc was given with.
    std::vector<Condition>
    given_conditions() const;

    /// The arc itself, or for a collar the given arc that is nearest to a point of it.
    Index
    given_arc(Index arc, Planar point) const;

    std::vector<ArcDefinition> arcs;
    Index                      n_given_arcs;
    Graph                      graph;
    /// Round the given arcs, as far as they are in the solid.
    Box     box;
    Regions holes;
    /// By edge: see sliver_ratios().
    std::vector<double> slivers;
  };

  /// A box round all that the arcs have in the solid, collars apart. It is empty if they have
  /// nothing there.
  Box
  box_in_solid(const std::vector<ArcDefinition> &arcs, const FreeFaces &faces);
} // namespace arcwave::internal
