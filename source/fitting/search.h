#pragma once

#include "base/pseudo_inverse.h"
#include "fitting/trust_region.h"
#include "solver/estimate.h"

#include <arcwave/shape_fit.h>

namespace arcwave::internal
{
  /// The arcs for some parameters, with the velocity of each, or of the one that is being varied.
  struct Trial
  {
    std::vector<double>   parameters;
    std::vector<Arc>      arcs;
    std::vector<Velocity> velocities;
  };

  /// How a trial compares with the data.
  struct Comparison : Quadratic
  {
    /// The number of real data, and how many of them other unknowns than the parameters take up.
    double n_values = 0, n_absorbed = 0;
    /// The sums of the squares of the data less any incident field, and of what the tolerance
    /// refers to.
    double     data_squares = 0, signal_squares = 0;
    Assessment assessment;
    /// The model's values, or what else its maker needs to report them.
    std::vector<Matrix> model;

    /// The variance of the noise, if the residuals are nothing else.
    double
    variance() const
    {
      return squares / std::max(n_values - n_absorbed - static_cast<double>(gradient.n_rows()), 1.);
    }
  };

  /// The data up to some frequency.
  struct Stage
  {
    /// It may reject a trial.
    std::function<Comparison(const Trial &)> compare;
    /// The highest of shear waves.
    double wavenumber;
  };

  /// The way of the parameters from their start, through one stage after another.
  class Search
  {
  public:
    /// Keeps the references.
    Search(const ParametricArcs      &shape,
           const std::vector<double> &start,
           const FitSettings         &settings);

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

    const Comparison &
    comparison() const
    {
      return present;
    }

    /// What a full step of Gauss and Newton would take off the sum of squares.
    double
    promise() const;

    /// `quiet_noise` is an estimate of the noise that what the model lacks does not raise much, or
    /// 0. Residuals below `model_error` times the data are the model's own.
    ShapeFit
    report(double quiet_noise, double model_error) const;

    const std::vector<Arc> &
    arcs() const
    {
      return trial.arcs;
    }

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

    Trial
    trial_at(const std::vector<double> &parameters, std::optional<unsigned int> varied) const;

    /// Counts a step. Where the shape is invalid, it notes the `refusal` and returns nothing.
    std::optional<std::pair<Trial, Comparison>>
    try_out(const Stage                &stage,
            const std::vector<double>  &parameters,
            std::optional<unsigned int> varied = {});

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

    /// In the variables of the search, which move the arcs by about `length`.
    Quadratic
    scaled(const Quadratic &given) const;

    PseudoInverse
    inverse() const;

    RealMatrix
    full_step() const;

    /// After a failed step, it allows for the errors of the solutions.
    bool
    is_settled(bool is_last, bool has_failed) const;

    const ParametricArcs *shape;
    const FitSettings    *settings;
    Trial                 trial;
    Comparison            present;
    /// The change of each parameter for one unit of its variable.
    std::vector<double> units;
    std::string         obstacle, refusal;
  };
} // namespace arcwave::internal
