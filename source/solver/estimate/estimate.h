#pragma once

#include "base/common/memory.h"
#include "operators/fields/right_hand_side.h"
#include "solver/estimate/error_budget.h"
#include "solver/estimate/error_measure.h"
#include "solver/linear/linear_system.h"

namespace arcwave::internal
{
  /// The evidence that goes with a solution.
  struct ErrorReport
  {
    double error        = 0;
    Index  worst_arc    = 0;
    Index  n_iterations = 0;
    /// That of the next refinement, if the tolerance was missed for lack of memory.
    std::optional<common::MemoryShortage> shortage{};

    /// See Solution::obstacle().
    std::string
    obstacle() const
    {
      return shortage ? "the next refinement " + shortage->text() : "";
    }
  };

  static_assert(std::is_trivially_copyable_v<ErrorReport>, "ranks exchange it as bytes");

  /// The one with the largest error.
  ErrorReport
  worst_of(const std::vector<ErrorReport> &reports);

  /// Loads with their data and their present solutions.
  struct Iterate
  {
    std::vector<Excitation>       excitations;
    std::optional<RightHandSides> data;
    /// Those that the loads reach.
    std::optional<Probes> probes;
    /// What x belongs to.
    std::shared_ptr<const Discretization> space;
    /// The solutions and their right-hand sides: scaled, with a column for each load.
    Matrix x, b;

    /// The works of the loads on each other's solutions.
    struct Works
    {
      /// Turns the largest of them into what counts as a relative error of 1.
      std::function<double(double)> reference_magnitude;
      /// As of the last solution.
      Matrix values;
    };

    /// If those are the only results.
    std::optional<Works> works;

    /// A body round the arcs, which takes the place of the load and of the linear solver.
    struct Surroundings
    {
      /// The scaled solution for the bases of a System.
      std::function<Matrix(const System &)> solve;
      /// Densities that belong to less count as nil.
      double least_strain;
    };

    std::optional<Surroundings> surroundings;
    /// Both for each load, as of the last call of judge().
    std::vector<ErrorMeasure> measures;
    std::vector<double>       algebraic_errors;
    /// The vectors that those measure, if any network is_judged_by_results().
    Matrix error_vectors;

    /// A LinearSystem::Judge.
    const std::vector<double> &
    judge(const Matrix &errors);

    /// Lets go of x and its space, whose memory the next matrix may need.
    void
    forget_solution();
  };

  struct Estimate
  {
    /// For each load. The iterations are left at 0.
    std::vector<ErrorReport> reports;
    /// What the blocks neglect, after magnification by the inverse.
    double operator_error = 0;
    /// The largest relative error that the modes beyond an element's last cause beside it.
    double truncation_error = 0;
    /// The part of that which is noise, and the largest error of a result that
    /// GoalOrientedEstimator finds.
    double noise_error = 0, result_error = 0;
    /// For each element, the worst over the loads against the budget for the bases: of the field
    /// beside it, and of the results.
    std::vector<Excess> field_excesses, result_excesses;

    double
    largest_error() const;
  };

  /// Adds up the errors of the bases, the blocks, the loads, the linear solver and rounding.
  Estimate
  estimate_errors(const Iterate &iterate, const LinearSystem &system, const ErrorBudget &budget);
} // namespace arcwave::internal
