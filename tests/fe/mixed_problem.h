#pragma once

// The problem that the tests of the plugin share: two cracks and a rigid arc.

#include "support/errors.h"
#include "support/problems.h"

namespace arcwave::testing
{
  inline Material
  mixed_material()
  {
    return {2, 1.3, 0.9};
  }

  inline ScatteringProblem::AdditionalData
  at_degrees(std::vector<unsigned int> degrees,
             const Polarization        polarization = Polarization::in_plane)
  {
    return settings(1e-12, polarization, std::move(degrees));
  }

  inline Load
  mixed_load()
  {
    return Load::plane_wave(Wave::P, 40 * M_PI / 180);
  }

  template <typename Vector>
  double
  relative_distance(Vector actual, const Vector &expected)
  {
    actual -= expected;
    return actual.l2_norm() / expected.l2_norm();
  }
} // namespace arcwave::testing
