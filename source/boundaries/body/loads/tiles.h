#pragma once

#include "boundaries/body/mesh/mesh.h"
#include "geometry/graph.h"

namespace arcwave::internal
{
  /// A quadrilateral in a cell that lies on one side of every arc. Its corners are in deal.II's
  /// order, and the last two may coincide.
  struct Tile
  {
    struct Corner
    {
      /// In the reference cell and in the plane.
      Planar unit, position;
      /// Where to evaluate the potentials: the position, or for a corner on an arc a point just on
      /// the tile's side of it.
      Planar probe;
    };

    Index                 cell;
    std::array<Corner, 4> corners;
  };

  /// Divides each cell n times in both directions, further near the arcs, and cuts it along them.
  std::vector<Tile>
  make_tiles(const BodyMesh &mesh, const Graph &graph, Index n, double wavenumber);
} // namespace arcwave::internal
