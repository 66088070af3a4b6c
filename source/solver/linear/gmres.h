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

  /// Belos's GMRES for P A x = b, on the Tpetra views of a matrix A and its preconditioner P. So
  /// `b` is a load times P, and the residual is about the error, in which near-null modes count in
  /// full. It goes from zero until that has fallen by `reduction`. `overrides` may be null.
  GmresResult
  solve_with_gmres(const LinearMap              &matrix,
                   const LinearMap              &preconditioner,
                   ConstView                     b,
                   double                        reduction,
                   const Teuchos::ParameterList *overrides);
} // namespace arcwave::internal
