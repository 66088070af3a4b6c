#pragma once

#include "studies/inversion/array_spectra.h"
#include "studies/inversion/gated_record.h"

namespace arcwave::internal
{
  /// The coefficients of a GatedRecord for a trial and the best source signal.
  ///
  /// They are linear in the spectrum of the source, which is solved for and projected out of the
  /// Jacobian: the variable projection of Golub and Pereyra (1973) and Kaufman (1975). Since the
  /// source is free, a common factor of the speeds only stretches the time.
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

    /// For the leading bins, whose responses must be solved. Keeps the references.
    TraceModel(const GatedRecord  &record,
               const ArraySpectra &spectra,
               const Trial        &trial,
               Index               n_bins,
               Source              of_echoes,
               const Omission     &omission);

    /// Its model has the spectrum of the echoes' source, and then the residuals of the
    /// coefficients, with a column for each trace.
    Comparison
    compare() const;

  private:
    /// A trace that is in use.
    struct Pair
    {
      Index   trace;
      Channel channel;
      /// The factor of the delay at each frequency.
      std::vector<Complex> turns;
    };

    /// For each frequency of each source, what the pair receives of it.
    void
    fill_transfers(const Pair &pair, Complex *transfers) const;

    /// The coefficients of each column of `waves`, for the samples that a trace has. They are in
    /// `storage` if it is clipped.
    const RealMatrix &
    wave_coefficients(Index trace, RealMatrix &storage) const;

    /// The upper triangle of the normal equations of the source, and their right-hand side.
    RealMatrix
    normal_equations(const Matrix &transfers) const;

    /// The own columns of a pair, its residual, and its echoes.
    RealMatrix
    own_columns(const Pair &pair, const RealMatrix &of_waves, const Complex *source) const;

    /// Of one source after the other.
    Index
    n_amplitudes() const
    {
      return n_frequencies * (of_echoes == Source::own ? 2 : 1);
    }

    const GatedRecord     &record;
    const Trial           &trial;
    Index                  n_bins, n_frequencies;
    Source                 of_echoes;
    bool                   is_whole;
    GatedRecord::Selection selection;
    std::vector<Complex>   omegas;
    std::vector<Pair>      pairs;
    /// On the gate, for each frequency: the real part of exp(-i omega t), and that of i times it.
    /// Their derivatives by the speed follow.
    RealMatrix waves;
    /// Their coefficients, where nothing is clipped.
    RealMatrix unclipped;
  };
} // namespace arcwave::internal
