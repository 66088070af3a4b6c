#include <arcwave/material.h>

#include "base/errors.h"
#include "kernels/medium.h"

#include <boost/math/tools/roots.hpp>

#include <cmath>

namespace arcwave
{
  namespace
  {
    using internal::reject;

    /// The range keeps squares and products of all quantities inside that of a double.
    void
    require_positive(const char *name, const double value)
    {
      if (!(value > 0))
        reject("the material is impossible: ", name, " must be positive, and is ", value);
      if (value < 1e-30 || value > 1e30)
        reject("the material is beyond the limits: ", name,
               " must lie between 1e-30 and 1e30, and is ", value);
    }
  } // namespace

  Material::Material(const double lambda,
                     const double mu,
                     const double density,
                     const double loss_factor)
    : elastic_lambda(lambda)
    , elastic_mu(mu)
    , mass_density(density)
    , eta(loss_factor)
  {
    require_positive("the density", density);
    if (!(mu > 0) || !(lambda + mu > 0))
      reject("the material is not positive definite: mu and lambda + mu must be positive, and are ",
             mu, " and ", lambda + mu);
    require_positive("mu", mu);
    require_positive("lambda + mu", lambda + mu);
    if (!(loss_factor >= 0 && loss_factor <= 10))
      reject("the material is impossible: the loss factor must lie between 0 and 10, and is ",
             loss_factor);
  }

  Material
  Material::from_young_modulus(const double young_modulus,
                               const double poisson_ratio,
                               const double density,
                               const double loss_factor)
  {
    if (!(young_modulus > 0) || !(poisson_ratio > -1 && poisson_ratio < 0.5))
      reject("the material is not positive definite: Young's modulus must be positive and "
             "Poisson's ratio between -1 and 0.5, and they are ",
             young_modulus, " and ", poisson_ratio);
    const double mu = young_modulus / (2 * (1 + poisson_ratio));
    return {2 * mu * poisson_ratio / (1 - 2 * poisson_ratio), mu, density, loss_factor};
  }

  Material
  Material::from_wave_speeds(const double p_wave_speed,
                             const double s_wave_speed,
                             const double density,
                             const double loss_factor)
  {
    require_positive("the S wave speed", s_wave_speed);
    if (!(p_wave_speed > s_wave_speed))
      reject("the material is not positive definite: the P wave speed ", p_wave_speed,
             " must exceed the S wave speed ", s_wave_speed);
    const double mu = density * s_wave_speed * s_wave_speed;
    return {density * p_wave_speed * p_wave_speed - 2 * mu, mu, density, loss_factor};
  }

  Material
  Material::in_plane_stress() const
  {
    if (is_sheet)
      return *this;
    if (!(3 * elastic_lambda + 2 * elastic_mu > 0))
      reject("the material is not positive definite in plane stress: 3 lambda + 2 mu must be "
             "positive, and is ",
             3 * elastic_lambda + 2 * elastic_mu);
    Material sheet(2 * elastic_mu * (elastic_lambda / (elastic_lambda + 2 * elastic_mu)),
                   elastic_mu, mass_density, eta);
    sheet.is_sheet = true;
    return sheet;
  }

  bool
  Material::is_in_plane_stress() const
  {
    return is_sheet;
  }

  std::complex<double>
  Material::lambda() const
  {
    return {elastic_lambda, 0. - eta * elastic_lambda};
  }

  std::complex<double>
  Material::mu() const
  {
    return {elastic_mu, 0. - eta * elastic_mu};
  }

  double
  Material::density() const
  {
    return mass_density;
  }

  double
  Material::loss_factor() const
  {
    return eta;
  }

  std::complex<double>
  Material::pressure_wavenumber(const double omega) const
  {
    return omega * std::sqrt(mass_density / (lambda() + 2. * mu()));
  }

  std::complex<double>
  Material::shear_wavenumber(const double omega) const
  {
    return omega * std::sqrt(mass_density / mu());
  }

  std::complex<double>
  Material::rayleigh_wavenumber(const double omega) const
  {
    return shear_wavenumber(omega) * internal::rayleigh_ratio(elastic_lambda, elastic_mu);
  }

  double
  internal::rayleigh_ratio(const double lambda, const double mu)
  {
    // Rayleigh's cubic for the squared ratio of the speeds has one root between 0 and 1.
    const double ratio     = mu / (lambda + 2 * mu);
    const auto [low, high] = boost::math::tools::bisect(
      [=](const double x) { return ((x - 8) * x + 24 - 16 * ratio) * x - 16 * (1 - ratio); }, 0.,
      1., boost::math::tools::eps_tolerance<double>());
    return 1 / std::sqrt((low + high) / 2);
  }
} // namespace arcwave
