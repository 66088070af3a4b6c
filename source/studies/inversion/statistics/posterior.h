#pragma once

#include "base/dense/pseudo_inverse.h"
#include "studies/inversion/comparison.h"
#include "studies/inversion/statistics/ridge_factors.h"

namespace arcwave::internal
{
  /// How a comparison is weighed against the priors of the nuisances.
  struct Weights
  {
    /// For each velocity, the change of its parameter for one unit of the search's variable.
    std::vector<double> units;
    /// That of independent noise which would move the parameters as far as the residuals do.
    double variance = 0;
    /// That which stands for the errors of the solutions and their derivatives.
    double least_variance = 0;
    bool   frees_solid    = false;
  };

  /// The sum of squares with the priors, near a trial.
  ///
  /// The outer variables need new solutions: they are the velocities and the nuisances of the
  /// solid. The inner ones, which are the other nuisances, are eliminated by a Schur complement. A
  /// nuisance that presses against its limit is held there.
  class Posterior
  {
  public:
    Posterior(const Quadratic &data, const Nuisances &nuisances, const Weights &weights);

    /// What a step of Gauss and Newton would take off the sum, after that of the inner variables.
    double
    outer_gain() const;

    /// That step, in the `units`.
    RealMatrix
    outer_step() const;

    /// The changes of all variables in their own units, if the inner ones follow a step.
    std::vector<double>
    changes(const RealMatrix &outer_step) const;

    /// Of the outer variables or of all, in their own units.
    RealMatrix
    outer_covariance() const;

    RealMatrix
    covariance() const;

    /// Whether the data and the priors determine an outer variable.
    bool
    sees(Index variable) const;

    /// Of the outer variables.
    std::vector<double> units;
    /// In those units. Its sum is the present one, from which `inner_gain` is still to go.
    Quadratic outer;
    double    inner_gain = 0;

  private:
    double                       variance;
    Index                        n_variables;
    std::optional<RidgeFactors>  inner;
    std::optional<PseudoInverse> inverse;
    /// The inner block's inverse times its coupling to each outer variable, and its gradient.
    RealMatrix eliminated;
  };
} // namespace arcwave::internal
