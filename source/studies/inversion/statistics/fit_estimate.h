#pragma once

#include "studies/inversion/statistics/jackknife.h"

namespace arcwave::internal
{
  /// A trial that has been compared with the data of a stage, and the weights that suit it.
  struct FitEstimate
  {
    /// Moves the inner nuisances to their minimum for the present weights, and makes the
    /// comparison. The trial must be solved.
    void
    fit_nuisances(const Stage &stage);

    /// Fits them and their scatters as if the residuals were independent noise. One bad element can
    /// leave more of the direct waves than all echoes, so this precedes any step of the shape.
    void
    calibrate(const Stage &stage, const FitSettings &settings);

    /// Finds the variance that the residuals amount to, and the scatter of the nuisances, and fits
    /// those again.
    void
    weigh(const Stage &stage, const FitSettings &settings);

    Posterior
    posterior() const
    {
      return {comparison, trial.nuisances, weights};
    }

    /// The variance of the noise, if the residuals are nothing else.
    double
    residual_variance() const;

    /// Leaves out what concerns the search. `bowed` is the same with bowing_velocities() too.
    ShapeFit
    report(const Material    &material,
           const FitSettings &settings,
           const FitEstimate *bowed = nullptr) const;

    Trial      trial;
    Comparison comparison;
    Weights    weights;
    /// The number of data that the nuisances take up.
    double n_for_nuisances = 0;
    /// Its `pooled` is the variance of the weights over that of independent noise, and the rest
    /// refers to those weights.
    Jackknife::Inflation inflation;

  private:
    /// Sets the weights for residuals that are independent noise.
    void
    take_as_independent(const FitSettings &settings);

    void
    learn_scatters();
  };

  /// Residuals count as no fewer independent errors than this, however alike they are.
  constexpr double fewest_freedoms = 4;
} // namespace arcwave::internal
