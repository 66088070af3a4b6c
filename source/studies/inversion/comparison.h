#pragma once

#include "studies/inversion/trial.h"
#include "studies/inversion/trust_region.h"

namespace arcwave::internal
{
  /// How a trial compares with the data. The variables are its velocities and then its nuisances.
  struct Comparison : Quadratic
  {
    /// The number of real data, and how many of them an unknown source takes up.
    double n_values = 0, n_absorbed = 0;
    /// The sums of the squares of the data less any incident field, and of what the tolerance
    /// refers to.
    double data_squares = 0, signal_squares = 0;
    /// That of the modelled waves of an array without arcs.
    double direct_squares = 0;
    /// An estimate of the noise that what the model lacks does not raise much, or 0.
    double noise_level = 0;
    /// Residuals below this share of the data are the model's own.
    double      model_error = 0;
    ErrorReport report;
    /// The model's values, or what else its maker needs to report them.
    std::vector<Matrix> model;
  };

  /// One block of the data that a comparison leaves out, for the jackknife.
  struct Omission
  {
    /// A `place` is an element of an array, or a reading. An `event` is a time, or a load.
    enum Axis
    {
      frequency,
      place,
      event,
      none
    };

    /// Whether it holds one of n things along an axis.
    bool
    holds(const Axis along, const Index k, const Index n) const
    {
      return along == axis && k * n_blocks / n == block;
    }

    Axis  axis  = none;
    Index block = 0, n_blocks = 1;
  };

  /// The data up to some frequency.
  struct Stage
  {
    /// Completes the responses of a trial, with or without their solid_derivatives. It may reject
    /// it.
    std::function<void(Trial &, bool with_solid)>              solve;
    std::function<Comparison(const Trial &, const Omission &)> compare;
    /// The numbers of things along each Omission::Axis.
    std::array<Index, Omission::none> extents;
    /// The highest of shear waves.
    double wavenumber;
    /// Whether the nuisances of the solid may change.
    bool frees_solid = true;
  };

  /// A column of a few data's own Jacobian, times a factor, is part of that of a variable.
  struct Contribution
  {
    Index  column, variable;
    double factor;
  };

  /// The own Jacobian of a trace or a reading has a column for each velocity, for each nuisance
  /// that comes before the scale, and then these.
  enum OwnColumn : Index
  {
    by_gain,
    by_imaginary_gain,
    by_delay,
    n_own_columns
  };

  /// What multiplies the response of a pair of elements, or any reading.
  class Channel
  {
  public:
    /// Without a pair, only the scale counts.
    Channel(const Trial &trial, std::optional<std::array<Index, 2>> sender_and_receiver);

    /// The number of columns before the OwnColumns.
    static Index
    n_leading(const Trial &trial)
    {
      const auto last = trial.nuisances.place(Nuisances::speed);
      return trial.velocities.size() + (last ? *last + 1 : trial.nuisances.n_of_solid);
    }

    /// The product of the elements' gains, and the sum of their delays.
    double gain = 1, delay = 0;
    /// The OwnColumns are the derivatives by the real and the imaginary part of `gain` times
    /// `scale`, and by `delay`.
    Complex                   scale;
    std::vector<Contribution> contributions;
  };

  /// Adds to the Gram matrix of all variables and the residual, which comes last, that of a few
  /// data's own columns and their residual.
  void
  add_own_products(const std::vector<Contribution> &contributions,
                   BasicView<const double>          own,
                   BasicView<double>                all);

  /// From that Gram matrix.
  Quadratic
  to_quadratic(BasicView<const double> products);
} // namespace arcwave::internal
