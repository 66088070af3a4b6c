#pragma once

#include "coupling/mesh.h"

namespace arcwave::internal
{
  /// The rigid motions that the constraints leave to a static body. They are orthonormal in the
  /// mean over the boundary, so each has about unit size.
  class RigidMotions
  {
  public:
    /// None, as for a vibrating body.
    RigidMotions() = default;

    RigidMotions(const BodyMesh &mesh, const Constraints &constraints);

    Index
    size() const
    {
      return modes.size();
    }

    /// Takes the net force and moment out of condensed nodal forces, by a load on the boundary.
    /// Returns the work that the forces did in each motion.
    std::vector<Complex>
    balance(Field &forces) const;

    /// Adds a multiple of one motion.
    void
    add(Complex amplitude, Index mode, Field &displacement) const;

    /// Takes the mean motion of the boundary out of a displacement.
    void
    remove(Field &displacement) const;

    /// As many unconstrained degrees of freedom as there are motions, which hold the body firmly.
    std::vector<Index>
    supports() const;

  private:
    Complex
    mean_product(const Field &a, const Field &b) const;

    std::vector<Field> modes;
    /// The unconstrained degrees of freedom on the boundary, with their shares of its length.
    std::vector<std::pair<Index, double>> weights;
  };
} // namespace arcwave::internal
