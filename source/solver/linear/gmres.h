#pragma once

#include "base/parallel/linear_map.h"

namespace Teuchos
{
  class ParameterList;
}

namespace arcwave::internal
{
  struct GmresResult
  {
    Matrix x;
    Index  n_iterations;
    bool   converged;
    /// Whether it failed for another cause than the rounding of the residual.
    bool has_stalled;
  };

  /// Belos's GMRES on the Tpetra views of a matrix and its right preconditioner, from a zero start,
  /// until each residual has fallen by `reduction`. `overrides` may be null.
  ///
  /// From the left it would take fewer iterations. But it would then find solutions whose error in
  /// a near-null mode the preconditioned residual hides, and that is what the estimate reads.
  GmresResult
  solve_with_gmres(const std::shared_ptr<const LinearMap> &matrix,
                   const std::shared_ptr<const LinearMap> &preconditioner,
                   ConstView                               b,
                   double                                  reduction,
                   const Teuchos::ParameterList           *overrides);
} // namespace arcwave::internal
