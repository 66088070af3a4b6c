#pragma once

#include "boundaries/body/mesh/mesh.h"
#include "kernels/medium.h"

namespace arcwave::internal
{
  /// The body's bilinear form without any constraints, applied cell by cell. The user's matrix
  /// cannot serve for this, since it has lost the rows that give the reactions.
  class Stiffness
  {
  public:
    /// Keeps the reference to the mesh.
    Stiffness(const BodyMesh &mesh, const Medium &medium);

    /// The nodal forces of a displacement, from the given cells only.
    Field
    apply(const Field &displacement, const std::vector<Index> &cells) const;

    /// The same from all cells.
    Field
    apply(const Field &displacement) const;

    /// The outward traction times the speed of the face, at the support points of each boundary
    /// face.
    std::vector<Pair>
    boundary_tractions(const Field &displacement) const;

    struct Energy
    {
      /// An estimate of the energy norm of the error in a cell, from the residual of the
      /// differential equation and the jumps of the traction.
      double error = 0;
      /// The root of the field's mean energy density there.
      double intensity = 0;
    };

    /// One for each cell. `densities` are as VolumeLoad::gauss_densities() has them.
    std::vector<Energy>
    energies(const Field &displacement, const std::vector<Pair> &densities) const;

    /// The diagonal of a lumped mass matrix for unit density.
    std::vector<double>
    lumped_mass() const;

  private:
    /// A cell's field at its Gauss points.
    struct Sample
    {
      explicit Sample(Index n);

      std::vector<Pair> displacement;
      /// The stress times the gradient of each reference coordinate, times the determinant. Its
      /// divergence and its values on the sides need no further geometry.
      std::array<std::vector<Pair>, 2> flux;
      std::vector<Pair>                scratch;
    };

    void
    sample(const Field &displacement, Index cell, Sample &result) const;

    /// The outward flux at the Gauss points of a side.
    void
    side_flux(const Sample &sample, const Side &side, Pair *result) const;

    /// The ratio of the longer to the shorter extent of a cell.
    double
    elongation(Index cell) const;

    const BodyMesh      &mesh;
    Medium               medium;
    const UnitGaussRule &gauss;
    /// From support points to Gauss points.
    Table to_gauss;
    /// From Gauss points to the derivative there, to the support points, and to both ends.
    Table derivative, to_nodes, to_ends;
  };
} // namespace arcwave::internal
