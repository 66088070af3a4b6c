#pragma once

#include "boundaries/body/mesh/material_check.h"
#include "boundaries/body/mesh/rigid_motions.h"

#include <memory>
#include <mutex>
#include <optional>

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

    /// Without the matrix, only the constraints can hold the body.
    BodyModel(BodyMesh                         mesh,
              Constraints                      constraints,
              const Material                  &material,
              double                           omega,
              const std::optional<UserMatrix> &matrix,
              const InverseMaker              &make_inverse);

    BodyModel(const BodyModel &) = delete;
    BodyModel &
    operator=(const BodyModel &) = delete;

    struct Response
    {
      Field displacement;
      /// The work of the load in each free rigid motion, which the displacement does not answer.
      std::vector<Complex> imbalance;
    };

    /// The answer to nodal forces, under the homogeneous constraints.
    Response
    respond(Field forces, Extent extent = Extent::whole) const;

    struct Solution
    {
      Field    rhs;
      Response response;
      /// The material's nodal forces of the displacement, condensed for hanging nodes.
      Field forces;
      /// The right-hand side without the rows that are held.
      Field applied;
      /// Where that may also hold the forces of given displacements.
      std::vector<bool> is_beside_support;
    };

    /// The answer to the user's right-hand side and inhomogeneities. The last one is kept, for the
    /// next position of the arcs.
    std::shared_ptr<const Solution>
    solve(const Field &rhs) const;

    /// The nodal forces of a displacement, condensed for hanging nodes. They are complete at the
    /// boundary, and everywhere if the displacement has no values but on the boundary.
    Field
    forces_near_boundary(const Field &displacement) const;

    bool
    is_on_boundary(const Index dof) const
    {
      return on_boundary[dof];
    }

    /// Whether the user's matrix has more in that row of the boundary than the material.
    bool
    is_on_spring(const Index dof) const
    {
      return on_spring[dof];
    }

    bool
    knows_matrix() const
    {
      return has_seen_matrix;
    }

    const BodyMesh  mesh;
    const Material  material;
    const Medium    medium;
    const Stiffness stiffness;
    /// The user's, and the rows that the matrix has eliminated.
    Constraints  constraints;
    RigidMotions rigid_motions;

  private:
    Solution
    solve_anew(const Field &rhs) const;
    void
    find_boundary_layer();
    std::vector<Index>
    dofs_near_boundary() const;
    void
    check_constraints() const;
    void
    hold_eliminated_rows(const UserMatrix &matrix);
    /// Checks the material, and returns the forces of the springs in each of the motions.
    std::vector<Field>
    survey(const UserMatrix &matrix, const std::vector<Field> &motions);
    void
    check_for_resonance() const;

    const Constraints                       given_constraints;
    const bool                              has_seen_matrix;
    mutable std::shared_ptr<const Solution> last_solution;
    mutable std::mutex                      last_solution_mutex;
    Inverse                                 inverse;
    std::vector<bool>                       on_boundary, on_spring;
    /// The cells on which a function does not vanish that has values on the boundary only.
    std::vector<Index> layer;
  };
} // namespace arcwave::internal
