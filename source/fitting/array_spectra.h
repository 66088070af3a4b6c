#pragma once

#include "fitting/search.h"

namespace arcwave::internal
{
  /// The responses of an array at evenly spaced frequencies above the real axis. Their sum, with
  /// the spectrum of a source, repeats in time, and each copy is weaker than the next by wrap().
  class ArraySpectra
  {
  public:
    /// The lowest frequency of data that end at that time, in cycles, for which there are enough
    /// responses below.
    static double
    lowest_frequency(const Material &material, double end_time);

    /// For data from the frequency `lowest` on. Keeps the references.
    ArraySpectra(const ArrayRecord                       &record,
                 const Material                          &material,
                 const ScatteringProblem::AdditionalData &data,
                 double                                   end_time,
                 double                                   lowest);

    static double
    wrap();

    /// The number of those that data up to a frequency need.
    Index
    size_for(double highest) const;

    Complex
    omega(Index frequency) const;

    /// Solves for the first n, unless it has for this trial.
    void
    solve(const Trial &trial, Index n);

    /// What an element receives of another: without arcs, of the arcs, and the rate of that along
    /// each velocity.
    enum Part : Index
    {
      direct,
      scattered,
      first_rate
    };

    Complex
    response(const Index frequency, const Index trace, const Index part) const
    {
      return responses[frequency](trace, part);
    }

    Assessment
    assessment(Index n) const;

    double
    period() const;

  private:
    const ArrayRecord                       &record;
    const Material                          &material;
    const ScatteringProblem::AdditionalData &data;
    double                                   end_time, first_step;
    /// Those of the trial that was solved.
    std::vector<double> parameters;
    /// For each frequency, by trace and Part.
    std::vector<Matrix>     responses;
    std::vector<Assessment> assessments;
  };
} // namespace arcwave::internal
