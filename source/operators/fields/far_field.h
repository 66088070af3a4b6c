#pragma once

#include "spaces/discretization.h"

namespace arcwave::internal
{
  /// Amplitudes A in u ~ A exp(i k r) / sqrt(r), with a row for each angle and a column for each
  /// solution. Out of the plane, `pressure` is zero.
  struct FarFields
  {
    Matrix pressure, shear;
  };

  /// The amplitude of a unit force at the origin that points along the polarization of the wave.
  Complex
  far_field_factor(const Medium &medium, Wave wave);

  /// `coefficients` are unscaled. The medium must be lossless and not static.
  FarFields
  far_fields(const Discretization      &discretization,
             ConstView                  coefficients,
             const std::vector<double> &angles,
             double                     accuracy);

  /// The integrals over all angles of |A_P|^2 and |A_S|^2, for each solution. They are NaN for arcs
  /// spread over more than 300,000 wavelengths, whose pattern has too many lobes to integrate.
  std::vector<std::array<double, 2>>
  far_field_powers(const Discretization &discretization, ConstView coefficients, double accuracy);
} // namespace arcwave::internal
