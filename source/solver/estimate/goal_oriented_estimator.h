#pragma once

#include "solver/estimate/adjoints.h"
#include "solver/estimate/error_budget.h"
#include "solver/estimate/perturbation.h"

namespace arcwave::internal
{
  /// The errors of results that elements with tails() cause, by the dual weighted residual method
  /// (Becker and Rannacher 2001).
  ///
  /// A result is a linear functional g of the solution x. With the adjoint solution z of A z = g,
  /// its error is the energy product of the errors of x and of z, and so about the sum over the
  /// elements of the products of their two tails. That has twice the digits of the density, and is
  /// finite at a corner, where the stress is not.
  class GoalOrientedEstimator
  {
  public:
    /// Keeps the references.
    GoalOrientedEstimator(const Iterate      &iterate,
                          const Adjoints     &adjoints,
                          const Perturbation &perturbation);

    struct Errors
    {
      /// The largest relative error of a result, and the element with the largest part in it.
      double error         = 0;
      Index  worst_element = 0;
      /// For each element, what would bring every result to the target. Empty if all are there.
      std::vector<Excess> excesses;
      /// The largest relative changes of a result by each Perturbation::Cause, and by the linear
      /// solver's error.
      std::array<double, 2> of_perturbation{};
      double                algebraic_error = 0;
    };

    Errors
    estimate(Index load, const ErrorBudget &budget) const;

  private:
    using Kind = Adjoints::Kind;

    /// What counts as a relative error of 1, in the order of Kind.
    using Sizes = std::array<double, 7>;

    /// For a place in Adjoints::elements.
    bool
    is_lost(Index place) const;

    /// Noise in a near-null mode has a tail too, which the adjoint of an opening magnifies. It has
    /// its own term in the estimate, and refinement would not remove it.
    std::vector<Tail>
    without_noise(Index load, std::vector<Tail> tails) const;

    Sizes
    sizes_of(Index load) const;

    void
    weigh_noise(Index load, const Sizes &sizes, Errors &errors) const;

    /// Takes the errors of some of `elements` as the parts of one result's.
    void
    add_result(const std::vector<Index> &part,
               const std::vector<Tail>  &tails,
               const Adjoints::Adjoint  &adjoint,
               double                    size,
               double                    target,
               Errors                   &errors) const;

    /// The opening on a panel also errs by its own tail.
    void
    add_local_openings(Index                    load,
                       const std::vector<Tail> &tails,
                       double                   target,
                       Errors                  &errors) const;

    const Iterate        &iterate;
    const Discretization &space;
    const Adjoints       &adjoints;
    const Perturbation   &perturbation;
    /// The products of the functionals with the Perturbation's response.
    Matrix perturbed_results;
    /// By place, of both causes together.
    std::vector<double> perturbed_tails;
  };
} // namespace arcwave::internal
