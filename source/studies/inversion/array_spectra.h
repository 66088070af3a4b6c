#pragma once

#include "studies/inversion/trial.h"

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

    /// Completes the first n responses of a trial, which have a row for each trace.
    void
    solve(Trial &trial, Index n, bool with_solid) const;

    /// What an element receives of another: from the arcs, and without them.
    enum Part : Index
    {
      scattered,
      direct,
      n_parts
    };

    double
    period() const;

  private:
    Response
    respond(Index                        frequency,
            const Specimen              &specimen,
            const std::vector<Velocity> &velocities) const;

    const ArrayRecord                       &record;
    const Material                          &material;
    const ScatteringProblem::AdditionalData &data;
    double                                   end_time, first_step;
  };
} // namespace arcwave::internal
