#pragma once

#include "operators/terms/rigid_modes.h"

namespace arcwave::internal
{
  /// One unknown for each constraint, such that no combination of the motions leaves all of them at
  /// zero. Springs on these make a matrix regular without widening any block, and leave it the
  /// inverse on its range.
  std::vector<Index>
  choose_pins(const std::vector<RigidModeConstraint> &constraints);
} // namespace arcwave::internal
