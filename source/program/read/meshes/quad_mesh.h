#pragma once

#include "program/read/meshes/gmsh.h"

#include <set>

namespace arcwave::io
{
  /// The polynomial curve through nodes at even steps of its parameter, which runs from 0 to 1.
  struct EdgeCurve
  {
    std::vector<XY> nodes;

    XY
    point(double s) const;

    /// The parameter of a point on the curve.
    double
    parameter(const XY &point) const;
  };

  /// A sound mesh of quadrilaterals. Only its boundary may be curved.
  struct QuadMesh
  {
    struct Face
    {
      std::array<unsigned int, 2> ends;
      unsigned int                boundary_id;
      /// That of the file's edge, of which the face may be a half. It has no nodes if it is
      /// straight.
      EdgeCurve curve;
    };

    std::vector<XY> vertices;
    /// The vertices of each are in deal.II's order. Some vertices may belong to none.
    std::vector<std::array<unsigned int, 4>> cells;
    std::vector<Face>                        boundary;
    /// About a slit.
    std::optional<std::string> warning;
  };

  /// Checks that the cells fit together. If there are triangles, cuts each cell into a
  /// quadrilateral at each of its corners. Of the physical groups of an edge, the one among
  /// `ids_in_use` is its boundary id.
  QuadMesh
  make_quad_mesh(const GmshMesh &mesh, const std::set<unsigned int> &ids_in_use);
} // namespace arcwave::io
