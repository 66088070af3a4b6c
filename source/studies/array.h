#pragma once

#include "solver/solver.h"

#include <arcwave/array.h>

namespace arcwave::internal
{
  /// Errors are relative to the largest echo times `leniency`, but to no more than what an element
  /// receives of itself.
  ArrayMatrices
  solve_array(Solver &solver, const TransducerArray &array, double leniency = 1);
} // namespace arcwave::internal
