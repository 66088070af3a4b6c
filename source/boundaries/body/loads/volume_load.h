#pragma once

#include "boundaries/body/mesh/mesh.h"
#include "geometry/curve.h"
#include "kernels/kernel.h"

#include <functional>

namespace arcwave::internal
{
  /// What acts inside a body. Either function may be empty, and only the calling thread uses them.
  struct InnerLoads
  {
    std::function<Pair(Planar)> volume_force;
    /// The stress, the same in both directions, that would keep the solid from expanding.
    std::function<Complex(Planar)> thermal_stress;
    Complex                        face_pressure;
    /// Whether none of them can have an imaginary part.
    bool is_real = true;
  };

  /// A volume force and a thermal stress, as polynomials on the cells. They act on the elastic
  /// field like the force less the gradient of the stress, and like that stress on the boundary.
  class VolumeLoad
  {
  public:
    /// Keeps the reference to the mesh. Rejects values that are not finite.
    VolumeLoad(const BodyMesh &mesh, const InnerLoads &loads, double accuracy);

    bool
    is_given() const
    {
      return !cells.empty();
    }

    bool
    is_thermal() const
    {
      return has_stress;
    }

    /// Those of the force in the volume, condensed for hanging nodes. Empty unless is_given().
    const Field &
    nodal_forces() const
    {
      return forces;
    }

    /// That force times the determinant, at the Gauss points of all cells. Empty likewise.
    const std::vector<Pair> &
    gauss_densities() const
    {
      return at_gauss_points;
    }

    /// The thermal stress times the outward normal and the speed, along a boundary face.
    std::vector<Pair>
    thermal_tractions(Index face, const std::vector<double> &parameters) const;

    /// At the point with the reference coordinates `unit`.
    Complex
    thermal_stress(Index cell, Planar unit) const;

    /// What the force radiates to a point, through the kernel of the unbounded solid.
    FieldValue
    radiate(const Kernel &kernel, Planar point, double accuracy) const;

  private:
    /// Values on the grid of `nodes`.
    struct Cell
    {
      Planar               origin;
      std::vector<Planar>  offsets;
      std::vector<Complex> stresses;
      /// The force times the determinant.
      std::vector<Pair> densities;
      /// About `origin`, and empty if there is no force. They serve well outside the disc.
      Sources sources;
      Disc    disc;
    };

    /// Takes the given values. The interpolants are continuous if those are.
    Cell
    sample(Index cell, const InnerLoads &loads) const;

    /// Appends the Gauss rule of size n on a square of the reference cell.
    void
    append_square(const Cell &cell, Planar corner, double width, Index n, Sources &sources) const;

    /// Quarters the square until its parts are clear of a point, relative to the cell's origin.
    void
    append_near(const Cell &cell,
                Planar      corner,
                double      width,
                Planar      point,
                double      accuracy,
                Sources    &sources) const;

    const BodyMesh     &mesh;
    bool                has_stress;
    std::vector<double> nodes;
    std::vector<Cell>   cells;
    Field               forces;
    std::vector<Pair>   at_gauss_points;
  };
} // namespace arcwave::internal
