#pragma once

#include "coupling/rigid_motions.h"
#include "coupling/stiffness.h"

#include <functional>
#include <memory>

namespace arcwave::internal
{
  /// A lossless body counts as resonant if it magnifies a load by more than this.
  constexpr double resonant_magnification = 1e6;

  /// The user's finite element body, without arcs.
  class BodyModel
  {
  public:
    /// Where a displacement is needed. Near the boundary is enough for its layers, and the forces
    /// must then vanish elsewhere.
    enum class Extent
    {
      whole,
      near_boundary
    };

    /// Overwrites condensed nodal forces with the displacement that they cause.
    using Inverse = std::function<void(Field &, Extent)>;

    /// Is told the degrees of freedom at which a free body may be supported, and those that are
    /// near the boundary.
    using InverseMaker =
      std::function<Inverse(const std::vector<Index> &, const std::vector<Index> &)>;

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
    respond(Field forces, Extent extent = Extent::whole) const;

    struct Loaded
    {
      Response response;
      /// How far, in relative terms, the displacement is from solving the material's equations.
      double defect;
      /// What it answers.
      Field rhs;
      bool  held_by_arcs;
    };

    /// The answer to the user's right-hand side and inhomogeneities. Rejects a volume load, a
    /// matrix of another material and, unless arcs will hold the body, a load that is out of
    /// balance. The last answer is kept, for the next position of the arcs.
    std::shared_ptr<const Loaded>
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
    Loaded
    solve_load(const Field &rhs, bool held_by_arcs) const;
    void
    find_boundary_layer();
    std::vector<Index>
    dofs_near_boundary() const;
    void
    check_constraints() const;
    void
    check_for_resonance() const;

    mutable std::shared_ptr<const Loaded> last_load;
    Inverse                               inverse;
    std::vector<bool>                     on_boundary;
    /// The cells on which a function does not vanish that has values on the boundary only.
    std::vector<Index> layer;
  };
} // namespace arcwave::internal
