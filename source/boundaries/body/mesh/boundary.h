#pragma once

#include "boundaries/body/mesh/model.h"
#include "boundaries/body/mouths.h"
#include "spaces/domain.h"

namespace arcwave::internal
{
  /// A quadrature rule on the boundary of a body.
  class BoundaryRule
  {
  public:
    /// For integrands that are singular on the arcs. Rejects an arc that is not inside the body.
    BoundaryRule(const BodyModel          &model,
                 const Domain             &domain,
                 const std::vector<Mouth> &mouths,
                 double                    accuracy);

    /// For the points that serves() accepts.
    explicit BoundaryRule(const BodyModel &model);

    /// Whether a point keeps about half the length of each face away from it.
    bool
    serves(Planar point) const;

    /// Whether the boundary winds round a point that this rule serves.
    bool
    encloses(Planar point) const;

    /// Point forces and point openings on the boundary, in the order of SourceKind.
    using Layers = std::array<Sources, 2>;

    /// Somigliana's identity for a finite element field, less the part of the nodal forces of a
    /// volume load, which may be empty. The result is analytic inside the body, and there its error
    /// is the square of that of the field.
    Layers
    layers(const Field &displacement, const Field &volume_forces) const;

    /// The rule on one face.
    struct Face
    {
      std::vector<double> parameters, weights;
      std::vector<Planar> points;
      /// Outward, with the length of the tangent.
      std::vector<Planar> normals;
      LagrangeTables      basis;
    };

    const std::vector<Face> &
    faces() const
    {
      return rules;
    }

    /// The rule does not resolve what lies nearer than this to a mouth.
    static double
    blind_radius(const Mouth &mouth, double accuracy);

  private:
    const BodyModel  &model;
    std::vector<Face> rules;
  };

  /// The field of the layers at a point.
  FieldValue
  radiate(const Kernel               &kernel,
          const BoundaryRule::Layers &layers,
          Planar                      point,
          bool                        with_gradient);
} // namespace arcwave::internal
