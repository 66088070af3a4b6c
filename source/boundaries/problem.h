#pragma once

#include "boundaries/layered/layered_medium.h"
#include "solver/solver.h"

namespace arcwave::internal
{
  /// The solver for arcs in the unbounded solid, or under the surface that `data` has. Rejects what
  /// is out of range.
  Solver
  make_solver(const std::vector<Arc>                  &arcs,
              const Material                          &material,
              double                                   omega,
              const ScatteringProblem::AdditionalData &data,
              const std::optional<Period>             &period = {});
} // namespace arcwave::internal
