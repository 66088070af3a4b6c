#pragma once

#include "fitting/fit_estimate.h"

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

    /// Makes it the present stage, without a step. Rejects what that does.
    void
    enter(const Stage &stage);

    /// The same, and goes to its minimum. Unless the stage `is_last`, it is enough to come near.
    void
    minimize(const Stage &stage, bool is_last);

    /// From the minimum of the last stage, goes to better ones that lie along a single parameter.
    /// One that only weak echoes see may be wrong by a period of their shear `wavenumber`.
    void
    look_around(const Stage &stage, double wavenumber);

    /// The same for all parameters, each as far as its reach, whatever lies between.
    void
    look_within(const Stage &stage, double wavenumber, const std::vector<double> &reaches);

    ShapeFit
    report(const FitEstimate *bowed = nullptr) const;

    /// The same after one more solution, with deviations that allow for bows.
    ShapeFit
    conclude(const Stage &stage);

    /// The best trial so far.
    FitEstimate present;
    /// The trial shapes so far.
    unsigned int n_steps = 0;

  private:
    /// The places on each side of the present value of a parameter at which minima are sought.
    struct Outlook
    {
      double spacing  = 0;
      double n_places = 0;
      /// A side ends where the sum of squares has risen by this factor.
      double barrier = infinity;
    };

    /// An estimate with the present nuisances and weights, which is neither solved nor compared.
    FitEstimate
    moved_to(const std::vector<double> &parameters, std::optional<unsigned int> varied = {}) const;

    /// Counts a step, and solves and compares what `make` gives. Where the shape is invalid, it
    /// notes the `refusal` and returns nothing.
    std::optional<FitEstimate>
    try_out(const Stage &stage, const std::function<FitEstimate()> &make);

    /// Completes the present trial, weighs it, and tells the observer.
    void
    settle(const Stage &stage);

    void
    descend(const Stage &stage, bool is_last);

    /// The change of a parameter that moves the arcs by a radian of a wave.
    double
    radian(unsigned int varied, double wavenumber) const;

    /// The sum of the squares of the echoes that see a parameter.
    double
    echo_squares(unsigned int varied, double wavenumber) const;

    /// The place along a parameter that promises the least sum of squares, if that is surely less.
    std::optional<std::vector<double>>
    better_place(const Stage &stage, unsigned int varied, const Outlook &outlook);

    void
    go_to_better_minima(const Stage &stage, const std::function<Outlook(unsigned int)> &outlook_of);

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
