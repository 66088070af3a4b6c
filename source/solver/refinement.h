#pragma once

#include "operators/fields/right_hand_side.h"
#include "solver/estimate/estimate.h"

namespace arcwave::internal
{
  /// Decides from each estimate what to try next, and when more work would not help.
  class Refinement
  {
  public:
    /// Without `automatic`, the bases are the user's and stay.
    Refinement(const ErrorBudget &budget, bool automatic);

    /// All are empty if the tolerance is met, or out of reach.
    struct Step
    {
      /// For the blocks and the loads.
      std::optional<double> accuracy;
      /// In place of that, if a few edges move far more than the others: a factor for the accuracy
      /// of each.
      std::vector<double>  precision_factors;
      std::optional<Bases> bases;
      /// Whether linear_target() has been lowered.
      bool iterates_further = false;
    };

    Step
    next(const Estimate               &estimate,
         const Discretization         &space,
         const SystemMatrix::Settings &entries);

    /// The error that the linear solver may leave.
    double
    linear_target() const
    {
      return solver_target;
    }

  private:
    std::vector<double>
    finer_edges(const Estimate &estimate, const SystemMatrix::Settings &entries);

    std::optional<double>
    finer_accuracy(const Estimate &estimate, double accuracy, double most_error);

    std::optional<Bases>
    finer_bases(const std::vector<Excess> &excesses, double error, const Discretization &space);

    ErrorBudget budget;
    bool        automatic;
    double      solver_target;
    /// That before the last rise in accuracy, which rounding may have made useless.
    double earlier_operator_error  = infinity;
    double earlier_error_on_edges  = infinity;
    double earlier_algebraic_error = infinity;
    /// The least error so far, and the new meshes that have not halved it.
    double best_error    = infinity;
    Index  n_idle_meshes = 0;
  };

  /// The bases, graded towards the point forces among the loads, or nothing if none changes.
  std::optional<Bases>
  bases_for_sources(const Discretization          &space,
                    const std::vector<Excitation> &excitations,
                    double                         tolerance);

  /// The same with series that are at least as long as those of the loads.
  std::optional<Bases>
  bases_for_data(const Discretization &space, const RightHandSides &data, double tolerance);
} // namespace arcwave::internal
