#pragma once

/**
 * @file
 * The elastic solid.
 */

#include <complex>

namespace arcwave
{
  /**
   * A homogeneous isotropic solid in plane strain, in any consistent units.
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
  };
} // namespace arcwave
