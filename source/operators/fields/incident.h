#pragma once

#include "operators/fields/excitation.h"

namespace arcwave::internal
{
  /// `angle` is the direction of travel, in radians.
  IncidentField
  plane_wave(const Medium &medium, Wave wave, double angle);

  /// The mean power that it carries through a unit length, without loss.
  double
  intensity(const Medium &medium, Wave wave);

  IncidentField
  point_force(const std::shared_ptr<const Kernel> &kernel,
              Planar                               position,
              const std::array<Complex, 2>        &force);

  /// The linear displacement, without rotation, whose stress is (xx, yy, xy), or (xz, yz) out of
  /// plane.
  IncidentField
  uniform_stress(const Medium &medium, const std::array<double, 3> &stress);
} // namespace arcwave::internal
