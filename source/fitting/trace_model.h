#pragma once

#include "fitting/array_spectra.h"
#include "fitting/gated_record.h"

namespace arcwave::internal
{
  /// The coefficients of a GatedRecord for the best source signal.
  ///
  /// They are linear in the spectrum of the source, which is solved for at each trial and projected
  /// out of the Jacobian, as Golub, Pereyra and Kaufman have it.
  class TraceModel
  {
  public:
    /// That of the echoes, beside the source of the waves in the solid without arcs.
    enum class Source
    {
      shared,
      own,
      none
    };

    /// For the leading bins, whose spectra must be solved. Keeps the references.
    TraceModel(const GatedRecord  &record,
               const ArraySpectra &spectra,
               Index               n_bins,
               Source              of_echoes);

    /// Its model has the spectrum of the echoes' source, and then the residuals of the
    /// coefficients, with a column for each trace.
    Comparison
    compare(Index n_parameters) const;

  private:
    /// The coefficients that a unit of each real unknown of the source gives a trace.
    RealMatrix
    design(Index trace, const RealMatrix &of_waves) const;

    /// Those of each column of `waves`, for the samples that a trace has.
    RealMatrix
    wave_coefficients(Index trace) const;

    /// The amounts of the columns of `waves` in a part of a trace, for the echoes' source.
    void
    fill_amounts(Index trace, Index part, const RealMatrix &source, double *amounts) const;

    Index
    n_unknowns() const
    {
      return 2 * n_frequencies * (of_echoes == Source::own ? 2 : 1);
    }

    const GatedRecord  &record;
    const ArraySpectra &spectra;
    Index               n_bins, n_frequencies;
    Source              of_echoes;
    /// On the gate, for each frequency: the real part of exp(-i omega t), and that of i times it.
    RealMatrix waves;
    /// Their coefficients, where nothing is clipped.
    RealMatrix unclipped;
  };
} // namespace arcwave::internal
