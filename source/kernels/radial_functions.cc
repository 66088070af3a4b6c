#include "kernels/radial_functions.h"

#include "kernels/hankel.h"

namespace arcwave::internal
{
  namespace
  {
    constexpr Complex quarter_i{0, 0.25};

    /// The potentials from the cylinder functions of both wavenumbers. The poles of these cancel,
    /// so they may be given with them or without.
    Radial
    combine(const Medium &medium, const Cylinder &shear, const Cylinder &pressure)
    {
      const Complex gs = quarter_i * shear.order_0;
      const Complex gp = quarter_i * pressure.order_0;
      const Complex h  = quarter_i * (pressure.order_1_over_z / medium.p_modulus() -
                                     shear.order_1_over_z / medium.mu);
      return {{gs, gp, h, gp / medium.p_modulus() - gs / medium.mu - 2. * h}};
    }

    /// The static kernel is the dynamic one as k goes to 0, less a constant that grows like log k.
    Cylinder
    static_cylinder(const Medium &medium, const double r)
    {
      const Complex logarithm = Complex(0, 2 / pi) * std::log(r / medium.reference_length);
      return {logarithm, 0.5 * logarithm - Complex(0, 0.5 / pi)};
    }

    /// The potentials with the derivatives of gs and gp.
    struct Potentials
    {
      Radial  values;
      Complex gs_slope, gp_slope;

      Potentials(const Medium &medium, const double r)
      {
        const Complex ks = medium.shear_wavenumber;
        const Complex kp =
          medium.polarization == Polarization::in_plane ? medium.pressure_wavenumber : ks;
        // Near the source the poles would cancel all digits. Far from it, in a lossy solid, their
        // removal would.
        const bool near     = magnitude(kp) * r <= 2;
        const auto cylinder = [&](const Complex k) {
          if (medium.is_static())
            return static_cylinder(medium, r);
          return near ? hankel_without_pole(k * r) : hankel(k * r);
        };
        const Cylinder shear    = cylinder(ks);
        const Cylinder pressure = kp == ks ? shear : cylinder(kp);
        const double   pole     = near ? -1 / (2 * pi * r) : 0;
        values                  = combine(medium, shear, pressure);
        gs_slope                = pole - quarter_i * ks * ks * r * shear.order_1_over_z;
        gp_slope                = pole - quarter_i * kp * kp * r * pressure.order_1_over_z;
      }
    };

    /// From the potentials, and r times the derivatives of gs and gp.
    Radial
    slopes_of(const Medium &medium, const Radial &potentials, const Complex gs, const Complex gp)
    {
      return {
        {gs, gp, potentials[3], gp / medium.p_modulus() - gs / medium.mu - 2. * potentials[3]}};
    }

    /// With loss, the Bessel functions in the log factors grow like exp(Im k r) and would cancel
    /// against the smooth part. Any factor that is 1 to rounding near r = 0 gives a valid split, so
    /// a window takes them to zero once they have grown a few hundred times.
    Radial
    windowed_log_factors(const Medium &medium, const double r, const bool as_slopes = false)
    {
      const double window =
        medium.is_lossy() ? 0.5 * std::erfc(medium.shear_wavenumber.imag() * r - 6) : 1;
      if (window < 1e-25)
        return {};
      const Complex  zs = medium.shear_wavenumber * r, zp = medium.pressure_wavenumber * r;
      const Cylinder shear = hankel_log_factor(zs), pressure = hankel_log_factor(zp);
      Radial         factors = combine(medium, shear, pressure);
      if (as_slopes)
        factors = slopes_of(medium, factors, -quarter_i * zs * zs * shear.order_1_over_z,
                            -quarter_i * zp * zp * pressure.order_1_over_z);
      for (Complex &factor : factors)
        factor *= window;
      return factors;
    }

    Radial
    force_stress(const Medium &medium, const Potentials &g, const double r)
    {
      if (medium.polarization == Polarization::anti_plane)
        return {{g.gs_slope}};
      const Complex hoop = 2. * medium.mu * g.values[3] / r;
      return {{g.gp_slope - hoop, medium.lambda / medium.p_modulus() * g.gp_slope + hoop,
               g.gs_slope + hoop, g.gp_slope}};
    }

    /// The second derivatives of gs and gp, and the first of the hoop stress 2 mu b / r.
    struct Curvatures
    {
      Curvatures(const Medium &medium, const Potentials &g, const double r)
        : gs(-medium.inertia / medium.mu * g.values[0] - g.gs_slope / r)
        , gp(-medium.inertia / medium.p_modulus() * g.values[1] - g.gp_slope / r)
        , hoop_slope(2. * medium.mu *
                     ((g.gp_slope / medium.p_modulus() - g.gs_slope / medium.mu) / r -
                      3. * g.values[3] / (r * r)))
      {}

      Complex gs, gp, hoop_slope;
    };

    Radial
    force_stress_slopes(const Medium &medium, const Potentials &g, const double r)
    {
      const auto [gs, gp, hoop] = Curvatures(medium, g, r);
      if (medium.polarization == Polarization::anti_plane)
        return {{r * gs}};
      return {{r * (gp - hoop), r * (medium.lambda / medium.p_modulus() * gp + hoop),
               r * (gs + hoop), r * gp}};
    }

    Radial
    dipole_stress(const Medium &medium, const Potentials &g, const double r)
    {
      const Complex mu                                    = medium.mu;
      const auto [gs_curvature, gp_curvature, hoop_slope] = Curvatures(medium, g, r);
      if (medium.polarization == Polarization::anti_plane)
        return {{-mu * gs_curvature, -mu * g.gs_slope / r}};

      const Complex ratio = medium.lambda / medium.p_modulus();
      const Radial  s     = force_stress(medium, g, r);

      // Lambda times the divergence, from gp alone, so that nothing cancels as lambda grows.
      const Complex monopole    = ratio * medium.inertia * g.values[1];
      const Complex pressure_ee = ratio * (monopole - 2. * mu * gp_curvature);
      const Complex pressure_pp = ratio * (monopole - 2. * mu * g.gp_slope / r);
      return {{pressure_ee - 2. * mu * (gp_curvature - hoop_slope),
               pressure_pp - 2. * mu * (ratio * gp_curvature + hoop_slope),
               pressure_pp - 2. * mu * (s[1] + 2. * s[2]) / r,
               -mu * ((s[0] - s[1] - s[2]) / r + gs_curvature + hoop_slope)}};
    }
  } // namespace

  Radial
  radial_functions(const Medium &medium, const RadialSet set, const double r)
  {
    if (set == RadialSet::log_factors || set == RadialSet::log_factor_slopes)
      return windowed_log_factors(medium, r, set == RadialSet::log_factor_slopes);
    const Potentials g(medium, r);
    switch (set)
      {
        case RadialSet::potentials:
          return g.values;
        case RadialSet::potential_slopes:
          return slopes_of(medium, g.values, r * g.gs_slope, r * g.gp_slope);
        case RadialSet::force_stress:
          return force_stress(medium, g, r);
        case RadialSet::force_stress_slopes:
          return force_stress_slopes(medium, g, r);
        default:
          return dipole_stress(medium, g, r);
      }
  }

  RadialLimit
  radial_limit(const Medium &medium)
  {
    const auto finite_part = [&](const Complex k) {
      return medium.is_static() ? static_cylinder(medium, 1) : hankel_finite_part(k);
    };
    return {windowed_log_factors(medium, 0), combine(medium, finite_part(medium.shear_wavenumber),
                                                     finite_part(medium.pressure_wavenumber))};
  }
} // namespace arcwave::internal
