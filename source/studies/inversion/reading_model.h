#pragma once

#include "studies/inversion/comparison.h"

namespace arcwave::internal
{
  inline bool
  is_measured(const Complex value)
  {
    return !std::isnan(value.real()) && !std::isnan(value.imag());
  }

  /// Readings at given frequencies, as a trial predicts them. A `place` counts the measurements in
  /// order of frequency.
  class ReadingModel
  {
  public:
    /// Keeps the references.
    ReadingModel(const std::vector<Measurement> &measurements,
                 const Material                 &material,
                 const FitSettings              &settings);

    double
    omega(const Index place) const
    {
      return measurements[order[place]].omega;
    }

    Nuisances::Choice
    nuisances() const;

    /// The measurements before the place `end`. It refers to this object.
    Stage
    stage(Index end, bool frees_solid);

    /// Sets the scale of a trial that is solved in full, so that it has the size of the data.
    void
    guess_scale(Trial &trial) const;

    /// The model's values for each measurement, in the user's order.
    std::vector<ReadingTable>
    tables(const Comparison &comparison) const;

  private:
    void
    solve(Trial &trial, Index end, bool with_solid);

    Comparison
    compare(const Trial &trial, Index end, const Omission &omission) const;

    /// Adds one measurement to the products of the variables, and to the rest of `sum`.
    void
    add(const Trial    &trial,
        Index           place,
        const Omission &omission,
        RealMatrix     &products,
        Comparison     &sum) const;

    const std::vector<Measurement> &measurements;
    const Material                 &material;
    const FitSettings              &settings;
    std::vector<Index>              order;
    std::vector<ReadingTable>       incident;
  };
} // namespace arcwave::internal
