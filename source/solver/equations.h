#pragma once

#include "solver/estimate/estimate.h"

namespace arcwave::internal
{
  class Solver;

  /// What the adaptive loop solves: equations for the densities on the arcs, whose tangent is the
  /// solver's System or has it as its main part, and the goals by which their solution is judged.
  class Equations
  {
  public:
    explicit Equations(Iterate start)
      : iterate(std::move(start))
    {}

    virtual ~Equations() = default;

    /// Before the first solution, the bases may be fitted to the data.
    virtual void
    prepare(Solver & /*solver*/)
    {}

    /// Brings the residual on the solver's present bases down to a relative error of `target`, and
    /// leaves the solution in `iterate`, measured.
    virtual void
    solve(Solver &solver, double target) = 0;

    /// The budget of each goal. One is estimated only if those before it are met, or out of reach.
    virtual std::vector<ErrorBudget>
    goals(const ErrorBudget &of_problem) const
    {
      return {of_problem};
    }

    /// The first goal is that of `iterate`'s own results.
    virtual Estimate
    estimate(Solver &solver, Index goal, const ErrorBudget &budget);

    Iterate iterate;
  };
} // namespace arcwave::internal
