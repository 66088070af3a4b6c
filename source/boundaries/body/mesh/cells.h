#pragma once

// Points inside the cells, whose geometry is the element's interpolant of the mapping.

#include "boundaries/body/mesh/mesh.h"
#include "geometry/curve.h"
#include "kernels/kernel.h"

#include <optional>

namespace arcwave::internal
{
  /// The shape functions of a cell at the point with the reference coordinates `unit`.
  class CellPoint
  {
  public:
    CellPoint(const BodyMesh &mesh, Index cell, Planar unit);

    FieldValue
    value(const Field &displacement, const Medium &medium) const;

    /// The step in the reference coordinates that moves the point by `step`, to first order.
    Planar
    pull_back(Planar step) const;

    Index  cell;
    Planar unit, position;

  private:
    const BodyMesh       *mesh;
    LagrangeTables        basis;
    std::array<Planar, 2> tangents;
  };

  class CellLocator
  {
  public:
    /// Keeps the reference.
    explicit CellLocator(const BodyMesh &mesh);

    /// Also finds a point that lies between a curved boundary and its interpolant.
    std::optional<CellPoint>
    locate(Planar point) const;

  private:
    const BodyMesh     &mesh;
    std::vector<Disc>   discs;
    std::vector<double> slacks;
  };
} // namespace arcwave::internal
