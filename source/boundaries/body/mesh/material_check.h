#pragma once

// The user's matrix, held against the equations of the body's material.

#include "boundaries/body/mesh/stiffness.h"

#include <functional>

namespace arcwave::internal
{
  /// What a body learns from a matrix that it is given whole.
  struct UserMatrix
  {
    std::function<Field(const Field &)> multiply;
    /// Whether a row has nothing beside its diagonal, as apply_boundary_values() leaves it.
    std::function<bool(Index)> is_isolated;
  };

  /// The forces are what the user's matrix makes of a displacement that meets the homogeneous
  /// constraints. Rejects them if other moduli or another inertia explain most of their difference
  /// from the material's, in the rows that count. Returns the largest entry of that difference,
  /// over the largest force.
  double
  check_material(const BodyMesh          &mesh,
                 const Medium            &medium,
                 const Constraints       &constraints,
                 const Field             &displacement,
                 const Field             &forces,
                 const std::vector<bool> &counts);
} // namespace arcwave::internal
