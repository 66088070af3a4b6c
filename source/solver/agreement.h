#pragma once

// Each rank makes its part of a shared problem from its own data. If those differ, the parts would
// add up to the answer to no problem. These calls are collective, and reject that on all ranks.

#include "base/parallel/communicator.h"
#include "solver/solution_set.h"

#include <arcwave/scattering_problem.h>

namespace arcwave::internal
{
  void
  require_same_problem(const Communicator                      &ranks,
                       const ProblemDefinition                 &problem,
                       const ScatteringProblem::AdditionalData &data);

  /// Loads may be any functions, so they are compared by their right-hand sides.
  void
  require_same_loads(const Communicator &ranks, const Matrix &right_hand_sides);
} // namespace arcwave::internal
