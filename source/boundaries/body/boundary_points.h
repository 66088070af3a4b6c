#pragma once

#include "boundaries/body/mesh/boundary.h"
#include "spaces/discretization.h"

namespace arcwave::internal
{
  /// A value at each place of BoundaryPoints. Those of a field are displacements and tractions, and
  /// those of sources are the forces and openings that do work on them.
  using BoundaryVector = std::vector<Pair>;

  /// The places at which the arcs and the finite elements meet: displacements at the points of a
  /// BoundaryRule and at the nodes of the boundary, and tractions at the former.
  class BoundaryPoints
  {
  public:
    BoundaryPoints(const BodyMesh           &mesh,
                   const BoundaryRule       &rule,
                   const std::vector<Mouth> &mouths,
                   double                    accuracy);

    Index
    size() const
    {
      return points.size() + normals.size();
    }

    /// The three kinds of places, for point q of a face's rule or a node in the order of `nodes`.
    Index
    displacement(const Index face, const Index q) const
    {
      return first_point[face] + q;
    }

    Index
    traction(const Index face, const Index q) const
    {
      return points.size() + displacement(face, q);
    }

    Index
    nodal(const Index node) const
    {
      return normals.size() + node;
    }

    std::vector<MeshNode> nodes;
    /// Those of the rule, which have `normals`, and then those of the nodes.
    std::vector<Planar> points, normals;
    /// Where the points crowd.
    std::vector<Planar> mouth_points;

  private:
    std::vector<Index> first_point;
  };

  /// What the functions on the arcs radiate to BoundaryPoints. By reciprocity, its transpose is
  /// what they feel of sources there.
  class BoundaryTraces
  {
  public:
    /// Keeps the references.
    BoundaryTraces(const Discretization &space, const BoundaryPoints &places, double accuracy);

    /// The field of a scaled vector.
    BoundaryVector
    of(ConstView x) const;

    /// Adds the integrals of the sources' field against the scaled functions.
    void
    add_moments(const BoundaryVector &sources, View moments) const;

  private:
    /// A row for each component at each place, and a column for each component of each shape. The
    /// imaginary parts follow in as many columns, but not in statics.
    RealMatrix
    block(Index element) const;

    const Discretization &space;
    const BoundaryPoints &places;
    double                accuracy;
    Index                 n_parts;
    /// Those of the first elements, as far as the memory allows.
    std::vector<RealMatrix> kept;
  };
} // namespace arcwave::internal
