#pragma once

#include "boundaries/body/mesh/mesh.h"

namespace arcwave::internal
{
  /// The rigid motions that the constraints and springs leave to a static body. They are
  /// orthonormal in the mean over the boundary, so each has about unit size.
  class RigidMotions
  {
  public:
    /// None, as for a vibrating body.
    RigidMotions() = default;

    /// `spring_forces` are those of each of all_of(), on a scale where 1 holds, or else empty.
    RigidMotions(const BodyMesh           &mesh,
                 const Constraints        &constraints,
                 const std::vector<Field> &spring_forces);

    /// Two translations and a rotation, all of about unit size.
    static std::vector<Field>
    all_of(const BodyMesh &mesh);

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
