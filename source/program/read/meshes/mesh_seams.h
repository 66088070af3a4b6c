#pragma once

#include "program/read/meshes/gmsh.h"

namespace arcwave::io
{
  /// For each cell, the cell beyond each of its edges, or none on the boundary.
  using Neighbours = std::vector<std::array<std::optional<unsigned int>, 4>>;

  /// Looks for places where cells meet without sharing an edge. Between separate parts that is
  /// rejected. Within one part it may be meant as a slit, and the result is a warning.
  std::optional<std::string>
  check_seams(const GmshMesh &mesh, const Neighbours &neighbours);
} // namespace arcwave::io
