#pragma once

#include "solver/solver.h"

#include <arcwave/array.h>

namespace arcwave::internal
{
  ArrayMatrices
  solve_array(Solver &solver, const TransducerArray &array);
} // namespace arcwave::internal
