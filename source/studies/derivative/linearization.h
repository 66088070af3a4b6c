#pragma once

#include "solver/load_equations.h"
#include "studies/derivative/motion/equation_derivatives.h"
#include "studies/derivative/motion/receivers.h"

#include <arcwave/reading.h>
#include <arcwave/velocity.h>

namespace arcwave::internal
{
  /// What stands behind a ShapeJacobian. Results are rows and loads are columns, and derivatives
  /// have the columns of one velocity after another.
  class Linearization : private LoadEquations
  {
  public:
    /// Whether the bases must suit the derivatives too. A fit needs few digits of them, and may
    /// have no velocities.
    enum class Check
    {
      derivatives,
      values_only
    };

    /// These leave their work to `solver` too.
    Linearization(Solver                      &solver,
                  const std::vector<Load>     &loads,
                  const std::vector<Reading>  &readings,
                  const std::vector<Velocity> &velocities,
                  Check                        check);

    Linearization(Solver                      &solver,
                  const TransducerArray       &array,
                  const std::vector<Velocity> &velocities,
                  Check                        check);

    const Matrix &
    values() const
    {
      return results;
    }

    Index
    n_velocities() const
    {
      return velocities.size();
    }

    Matrix
    derivatives();

    /// Along the sum of the velocities times the factors.
    Matrix
    derivatives(const std::vector<double> &factors);

    /// Of the real part of the sum of the results times the weights.
    std::vector<double>
    gradient(const Matrix &weights);

    /// Of the derivatives if they were checked, and otherwise of the values.
    ErrorReport report;
    bool        converged = false;
    /// Of the loads. An array has none.
    std::vector<Solution> solutions;

  private:
    /// Solves, and returns the estimate of the values.
    Estimate
    converge(Solver &solver, const std::vector<Velocity> &given);

    /// The derivatives are a second goal.
    std::vector<ErrorBudget>
    goals(const ErrorBudget &of_values) const override;

    Estimate
    estimate(Solver &solver, Index goal, const ErrorBudget &budget) override;

    /// Judges the solutions together with their derivatives along a random sum of the velocities.
    Estimate
    estimate_derivatives(Solver &solver, const ErrorBudget &budget) const;

    /// A x' is this.
    Matrix
    loads_of_derivatives(const Motion &along) const;

    Matrix
    derivatives(const Motion &along);

    Check check;
    /// That of the derivatives, if they were checked.
    std::optional<ErrorReport> of_derivatives;
    /// None for an array, whose results are the works of its loads.
    std::optional<Receivers>               receivers;
    Matrix                                 results;
    std::vector<std::vector<EdgeVelocity>> velocities;
    std::vector<double>                    speeds;
    std::optional<Motion>                  motion;
    std::optional<EquationDerivatives>     equations;
    /// A copy, which stays with the bases of `iterate`.
    std::optional<Solver> own_solver;
  };
} // namespace arcwave::internal
