#pragma once

#include "solver/solver.h"

#include <arcwave/array.h>

namespace arcwave::internal
{
  /// What an element receives in the solid without arcs: from itself, from its neighbour, and so
  /// on.
  std::vector<Complex>
  direct_waves(const ProblemDefinition &problem, const TransducerArray &array);

  /// Errors are relative to the largest echo times `tolerance_factor`, but to no more than what an
  /// element receives of itself.
  ArrayMatrices
  solve_array(Solver &solver, const TransducerArray &array, double tolerance_factor = 1);
} // namespace arcwave::internal
