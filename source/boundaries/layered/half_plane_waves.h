#pragma once

#include "boundaries/layered/layered_medium.h"
#include "operators/fields/incident.h"

namespace arcwave::internal
{
  /// A plane wave in a half-plane, with its reflections. The angle lies between 0 and pi.
  IncidentField
  rising_wave(const LayeredMedium &half_plane, Wave wave, double angle);

  /// On the face, its vertical displacement is exp(i sign kR x).
  IncidentField
  rayleigh_wave(const LayeredMedium &half_plane, double sign);
} // namespace arcwave::internal
