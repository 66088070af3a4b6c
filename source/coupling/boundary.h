#pragma once

#include "coupling/model.h"
#include "fields/potential.h"

namespace arcwave::internal
{
  /// A quadrature rule on the boundary of a body, and the two ways in which fields pass through it.
  class BoundaryRule
  {
  public:
    /// For integrands that are singular on the arcs. Rejects an arc that is not inside the body.
    BoundaryRule(const BodyModel &model, const Domain &domain, double accuracy);

    /// For the points that serves() accepts.
    explicit BoundaryRule(const BodyModel &model);

    /// Whether a point keeps about half the length of each face away from it.
    bool
    serves(Planar point) const;

    /// About the least distance of each arc from the boundary.
    const std::vector<double> &
    arc_clearances() const
    {
      return of_arcs;
    }

    /// Whether the boundary winds round a point that this rule serves.
    bool
    encloses(Planar point) const;

    /// Point forces and point openings on the boundary, in the order of SourceKind.
    using Layers = std::array<Sources, 2>;

    /// Somigliana's identity for a finite element field. The result is analytic inside the body,
    /// and there its error is the square of that of the field.
    Layers
    layers(const Field &displacement) const;

    struct Reflection
    {
      /// The smooth field that restores the conditions on the boundary.
      BodyModel::Response response;
      /// For each boundary face, the energy norm of what the mesh cannot represent of the
      /// potential.
      std::vector<double> unresolved;
    };

    Reflection
    reflect(const Potential &potential, BodyModel::Extent extent) const;

  private:
    /// The rule on one face.
    struct Face
    {
      std::vector<double> weights;
      std::vector<Planar> points;
      /// Outward, with the length of the tangent.
      std::vector<Planar> normals;
      LagrangeTables      basis;
    };

    /// A rule on [0, 1].
    using Panels = UnitGaussRule;

    Face
    make_face(const BodyMesh::BoundaryFace &face, const Panels &rule) const;

    /// Halves a face until the pieces are clear of the arcs, and notes the clearances.
    Panels
    fit_panels(Index face, const Domain &domain, double accuracy);

    const BodyModel    &model;
    std::vector<Face>   faces;
    std::vector<double> of_arcs;
  };

  /// The field of the layers at a point.
  FieldValue
  radiate(const Kernel               &kernel,
          const BoundaryRule::Layers &layers,
          Planar                      point,
          bool                        with_gradient);
} // namespace arcwave::internal
