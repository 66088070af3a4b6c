#pragma once

// At one frequency, every kernel is a few functions of the distance r times products of unit
// vectors. This file gives those functions, one value at a time.
//
// Let gs and gp be Helmholtz's fundamental solutions (i/4) H0(k r) for the two wavenumbers, e the
// unit vector from source to target, and p = e turned by 90 degrees. Green's tensor is
//   E = (gs / mu + h) I + b e e^T,   h = (gs - gp)' / (rho omega^2 r),   b = r h'.
// In the static limit these are Kelvin's solution, so statics needs no formulas of its own above
// this file. Out of the plane, E = gs / mu.

#include "kernels/medium.h"

#include <array>

namespace arcwave::internal
{
  using Radial = std::array<Complex, 4>;

  enum class RadialSet
  {
    /// gs, gp, h and b.
    potentials,
    /// The factors of log r in the potentials.
    log_factors,
    /// The stress of a unit force: s_rr and s_pp for one along e, s_rp for one along p, and gp'.
    /// Out of the plane, gs'.
    force_stress,
    /// The stress of a unit opening: s_rr for the dipoles ee and pp, s_pp for pp, and s_rp for ep.
    /// Out of the plane, s_rz for the dipole along e and s_pz for that along p.
    dipole_stress,
    /// The first three sets again, with r f'(r) in the place of each function f.
    potential_slopes,
    log_factor_slopes,
    force_stress_slopes
  };

  Radial
  radial_functions(const Medium &medium, RadialSet set, double r);

  /// The log factors at r = 0, and the limit there of the potentials less their logarithmic parts.
  struct RadialLimit
  {
    Radial log_factors;
    Radial finite_part;
  };

  RadialLimit
  radial_limit(const Medium &medium);
} // namespace arcwave::internal
