#pragma once

#include "spaces/discretization.h"

namespace arcwave::internal
{
  /// K_I, K_II and K_III at a tip of a crack. `coefficients` are its network's, unscaled.
  std::array<Complex, 3>
  intensity_factors(const Medium &medium, const Basis::Tip &tip, const Complex *coefficients);

  /// The integral over all cracks of the opening (first index) times the normal, in the plane.
  /// `coefficients` is a whole vector, unscaled.
  std::array<std::array<Complex, 2>, 2>
  opening_moment(const Discretization &discretization, const Complex *coefficients);
} // namespace arcwave::internal
