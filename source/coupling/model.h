#pragma once

#include "coupling/rigid_motions.h"
#include "coupling/stiffness.h"

#include <functional>

namespace arcwave::internal
{
  /// A lossless body counts as resonant if it magnifies a load by more than this.
  constexpr double resonant_magnification = 1e6;

  /// The user's finite element body, without arcs.
  class BodyModel
  {
  public:
    /// Overwrites condensed nodal forces with the displacement that they cause.
    using Inverse = std::function<void(Field &)>;

    /// Is told the degrees of freedom at which a free body may be supported.
    using InverseMaker = std::function<Inverse(const std::vector<Index> &)>;

    BodyModel(BodyMesh            mesh,
              Constraints         constraints,
              const Material     &material,
              double              omega,
              const InverseMaker &make_inverse);

    BodyModel(const BodyModel &) = delete;
    BodyModel &
    operator=(const BodyModel &) = delete;

    struct Response
    {
      Field displacement;
      /// The work of the load in each free rigid motion, which the displacement does not answer.
      std::vector<Complex> imbalance;

      Response &
      operator+=(const Response &other);
    };

    /// The answer to nodal forces, under the homogeneous constraints.
    Response
    respond(Field forces) const;

    struct Loaded
    {
      Response response;
      /// How far, in relative terms, the displacement is from solving the material's equations.
      double defect;
    };

    /// The answer to the user's right-hand side and inhomogeneities. Rejects a volume load, a
    /// matrix of another material and, unless arcs will hold the body, a load that is out of
    /// balance.
    Loaded
    load(const Field &rhs, bool held_by_arcs) const;

    /// The nodal forces of a displacement, condensed for hanging nodes. They are complete at the
    /// boundary, and everywhere if the displacement has no values but on the boundary.
    Field
    forces_near_boundary(const Field &displacement) const;

    const BodyMesh     mesh;
    const Material     material;
    const Medium       medium;
    const Stiffness    stiffness;
    const Constraints  constraints;
    const RigidMotions rigid_motions;

  private:
    void
    find_boundary_layer();
    void
    check_constraints() const;
    void
    check_for_resonance() const;

    Inverse           inverse;
    std::vector<bool> on_boundary;
    /// The cells on which a function does not vanish that has values on the boundary only.
    std::vector<Index> layer;
  };
} // namespace arcwave::internal
