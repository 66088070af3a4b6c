#pragma once

/**
 * @file
 * Enumerations shared by the whole library.
 */

/**
 * Elastic waves scattered by cracks and rigid arcs in two dimensions.
 *
 * The time factor is exp(-i omega t). An arc is a curve r(t) for t in [-1, 1] with the tangent
 * tau = r' / |r'| and the normal nu = (tau_2, -tau_1). Its + side is where nu points.
 */
namespace arcwave
{
  /** The condition on both faces of an arc. */
  enum class ArcKind
  {
    /** Free of traction (Neumann). The unknown is the opening u+ - u-. */
    crack,
    /** Clamped (Dirichlet). The unknown is the traction on the - side less that on the + side. */
    rigid
  };

  /** The direction in which the solid moves. */
  enum class Polarization
  {
    /** In the plane: P and S waves, with the components x and y. */
    in_plane,
    /** Out of the plane: SH waves, with the one component z. */
    anti_plane
  };

  /** The type of a plane wave that travels along the unit vector d. */
  enum class Wave
  {
    /** Pressure wave, with the displacement along d. */
    P,
    /** Shear wave, with the displacement along (-d_2, d_1). */
    S,
    /** Shear wave, with the displacement out of the plane. */
    SH
  };
} // namespace arcwave
