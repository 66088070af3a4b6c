#pragma once

// What arcs send to infinity in a lossless half-plane. By reciprocity, each amplitude is the work
// of the densities on the wave that comes from that direction. `coefficients` are unscaled, with a
// column for each solution.

#include "boundaries/layered/layered_medium.h"
#include "operators/fields/far_field.h"

namespace arcwave::internal
{
  /// For angles between pi and 2 pi.
  FarFields
  half_plane_far_fields(const Discretization      &space,
                        ConstView                  coefficients,
                        const std::vector<double> &angles,
                        double                     accuracy);

  /// The vertical displacement at x = 0 of the Rayleigh waves that leave to the left and to the
  /// right, in two rows.
  Matrix
  rayleigh_amplitudes(const Discretization &space, ConstView coefficients, double accuracy);

  /// The mean power of a Rayleigh wave whose vertical displacement is 1.
  double
  rayleigh_power(const LayeredMedium &layered_medium);

  /// The mean powers of the P waves and of the S or SH waves, for each solution.
  std::vector<std::array<double, 2>>
  half_plane_powers(const Discretization &space, ConstView coefficients, double accuracy);
} // namespace arcwave::internal
