#pragma once

/**
 * @file
 * The elastic solid.
 */

#include <complex>

namespace arcwave
{
  /**
   * A homogeneous isotropic solid, in any consistent units. It is in plane strain, unless it comes
   * from in_plane_stress().
   *
   * A loss factor eta multiplies both moduli by (1 - i eta); a quality factor Q is eta = 1 / Q.
   * Construction throws ExcInvalidInput unless mu > 0, lambda + mu > 0, the density is positive and
   * 0 <= eta <= 10.
   */
  class Material
  {
  public:
    /** From Lame's constants. */
    Material(double lambda, double mu, double density, double loss_factor = 0);

    /** From Young's modulus and Poisson's ratio, which must lie in (-1, 1/2). */
    static Material
    from_young_modulus(double young_modulus,
                       double poisson_ratio,
                       double density,
                       double loss_factor = 0);

    /** From the speeds that P and S waves have without loss. */
    static Material
    from_wave_speeds(double p_wave_speed,
                     double s_wave_speed,
                     double density,
                     double loss_factor = 0);

    /**
     * A thin sheet of this solid, whose faces are free. It takes no anti-plane loads. Its lambda()
     * is the 2 lambda mu / (lambda + 2 mu) that the equations in the plane have, so a finite
     * element matrix is assembled from it as in plane strain. Throws ExcInvalidInput unless 3
     * lambda + 2 mu > 0.
     */
    Material
    in_plane_stress() const;

    /** Whether s_zz vanishes, and not the strain along z. */
    bool
    is_in_plane_stress() const;

    /** Lame's first constant, loss included. */
    std::complex<double>
    lambda() const;

    /** The shear modulus, loss included. */
    std::complex<double>
    mu() const;

    /** The mass of a unit volume. */
    double
    density() const;

    /** The loss factor eta. */
    double
    loss_factor() const;

    /** The wavenumber of P waves at the angular frequency @p omega. */
    std::complex<double>
    pressure_wavenumber(double omega) const;

    /** The wavenumber of S and SH waves at the angular frequency @p omega. */
    std::complex<double>
    shear_wavenumber(double omega) const;

    /** The wavenumber of Rayleigh waves at the angular frequency @p omega. */
    std::complex<double>
    rayleigh_wavenumber(double omega) const;

  private:
    double elastic_lambda;
    double elastic_mu;
    double mass_density;
    double eta;
    bool   is_sheet = false;
  };
} // namespace arcwave
