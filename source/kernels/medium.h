#pragma once

#include "base/types.h"

#include <arcwave/material.h>

namespace arcwave::internal
{
  /// The speed of shear waves over that of Rayleigh waves.
  double
  rayleigh_ratio(double lambda, double mu);

  /// A material at one frequency and polarization: all the physics that a kernel depends on.
  struct Medium
  {
    /// `reference_length` is where the logarithm of the static kernel vanishes. Loss needs motion,
    /// so a static medium has none.
    Medium(const Material    &material,
           const double       omega,
           const Polarization polarization,
           const double       reference_length = 1)
      : polarization(polarization)
      , is_in_plane_stress(material.is_in_plane_stress())
      , omega(omega)
      , inertia(material.density() * omega * omega)
      , lambda(omega > 0 ? material.lambda() : material.lambda().real())
      , mu(omega > 0 ? material.mu() : material.mu().real())
      , pressure_wavenumber(material.pressure_wavenumber(omega))
      , shear_wavenumber(material.shear_wavenumber(omega))
      , reference_length(reference_length)
    {}

    bool
    is_static() const
    {
      return omega == 0;
    }

    bool
    is_lossy() const
    {
      return mu.imag() != 0;
    }

    Index
    n_components() const
    {
      return polarization == Polarization::in_plane ? 2 : 1;
    }

    Complex
    p_modulus() const
    {
      return lambda + 2. * mu;
    }

    /// The fastest oscillation that any field has.
    double
    wavenumber() const
    {
      return magnitude(shear_wavenumber);
    }

    Complex
    rayleigh_wavenumber() const
    {
      return shear_wavenumber * rayleigh_ratio(lambda.real(), mu.real());
    }

    Polarization polarization;
    /// That changes nothing but s_zz, since lambda is that of the equations in the plane.
    bool   is_in_plane_stress;
    double omega;
    /// The density times omega^2.
    double  inertia;
    Complex lambda, mu;
    Complex pressure_wavenumber, shear_wavenumber;
    double  reference_length;
  };
} // namespace arcwave::internal
