#pragma once

// Gmsh's types of element, and the order of their nodes.

#include "program/read/meshes/gmsh.h"

namespace arcwave::io
{
  struct GmshShape
  {
    unsigned int n_corners, order, n_nodes;
  };

  /// Rejects a type that is no point, line, triangle or quadrilateral.
  GmshShape
  shape_of(std::size_t type);

  /// The same for a cell from whichever corner, and in whichever direction, it is listed.
  std::array<unsigned int, 4>
  signature(const GmshMesh::Element &cell);
} // namespace arcwave::io
