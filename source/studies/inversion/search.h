#pragma once

#include "studies/inversion/statistics/fit_estimate.h"

namespace arcwave::internal
{
  /// The way of the parameters from their start, through one stage after another.
  class Search
  {
  public:
    /// Keeps the references. The `choice` need not say whether there is a thickness.
    Search(const ParametricArcs      &shape,
           const std::vector<double> &start,
           const Material            &material,
           Nuisances::Choice          choice,
           const FitSettings         &settings);

    /// A copy that may end worse than this search, and so does not tell the observer.
    Search
    branch() const;

    /// Goes on from where a branch has ended.
    void
    adopt(Search other);

    /// Solves the present trial for a stage, and fits the nuisances. Rejects what the stage does.
    void
    calibrate(const Stage &stage);

    /// The same, and makes it the present stage, without a step.
    void
    enter(const Stage &stage);

    /// The same, and goes to its minimum. Unless the stage `is_last`, it is enough to come near.
    void
    minimize(const Stage &stage, bool is_last);

    /// Goes on within the present stage.
    void
    descend(const Stage &stage, bool is_last);

    /// Goes from near the minimum of the last stage to that itself, unless the way is blocked.
    void
    finish(const Stage &stage);

    /// Completes the present trial, weighs it, and tells the observer.
    void
    settle(const Stage &stage);

    /// An estimate with the present nuisances and weights, which is neither solved nor compared.
    FitEstimate
    moved_to(const std::vector<double> &parameters, std::optional<unsigned int> varied = {}) const;

    /// Counts a step, and solves and compares what `make` gives. Where the shape is invalid, it
    /// notes the `refusal` and returns nothing.
    std::optional<FitEstimate>
    try_out(const Stage &stage, const std::function<FitEstimate()> &make);

    bool
    is_blocked() const
    {
      return !obstacle.empty();
    }

    /// Whether the steps since the number `first` have reached the limit of the settings.
    bool
    is_spent(const unsigned int first) const
    {
      return n_steps - first >= settings->most_steps;
    }

    ShapeFit
    report(const FitEstimate *bowed = nullptr) const;

    /// The same after one more solution, with deviations that allow for bows.
    ShapeFit
    conclude(const Stage &stage);

    /// The best trial so far.
    FitEstimate present;
    /// For each parameter, the deviation that takes in other minima which are about as good, or a
    /// last step that was not taken.
    std::vector<double> least_deviations;
    /// For each parameter, the curvature of the sum that the search has met, over that of Gauss and
    /// Newton. It is below 1 where the data lack waves that the model takes its information from.
    std::vector<double> curvature_shares;
    /// The trial shapes so far.
    unsigned int n_steps = 0;

  private:
    /// After a failed step, it allows for the errors of the solutions.
    bool
    is_settled(bool is_last, bool has_failed) const;

    void
    tell_observer() const;

    const ParametricArcs *shape;
    const Material       *material;
    const FitSettings    *settings;
    bool                  is_branch = false;
    std::string           obstacle, refusal;
  };
} // namespace arcwave::internal
