#pragma once

// The loads of a half-plane or a plate. Each rejects what has no meaning in the domain.

#include "boundaries/layered/layered_boundary.h"
#include "operators/fields/excitation.h"

#include <arcwave/array.h>

namespace arcwave::internal
{
  Excitation
  wave_from_the_depth(const Domain &domain, Wave wave, double angle);

  /// `sign` is 1 for a wave that travels towards +x, and otherwise -1.
  Excitation
  wave_along_the_surface(const Domain &domain, double sign);

  /// The echoes of a force, if there are free faces.
  std::optional<PlacedSource>
  echoes_of_force(const Domain &domain, Planar position, const Amplitude &force);

  /// `stress` is as uniform_stress() has it.
  void
  require_free_faces(const Domain &domain, const std::array<double, 3> &stress);

  /// The n elements from `first` on, which share their source.
  std::vector<Excitation>
  array_elements(const Domain &domain, const TransducerArray &array, Index first, Index n);

  /// The interval of x that an array covers, at y = 0.
  Box
  extent_of(const TransducerArray &array);
} // namespace arcwave::internal
