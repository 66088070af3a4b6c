#pragma once

#include "studies/inversion/comparison.h"

namespace arcwave::internal
{
  /// The samples of an ArrayRecord within its gate, and the numbers that a fit takes of them: for
  /// each trace, the cosine and sine coefficients within the band, under a window that tapers at
  /// both ends and leaves out what is clipped. White noise has the same size in each of them.
  class GatedRecord
  {
  public:
    /// Keeps the reference. Frequencies below `lowest(end of the gate)` cannot be modelled. Rejects
    /// a record, a gate or a band that leaves nothing to fit.
    GatedRecord(const ArrayRecord &record, const std::function<double(double)> &lowest);

    Index
    n_traces() const
    {
      return samples.n_columns();
    }

    Index
    n_samples() const
    {
      return samples.n_rows();
    }

    double
    time(const Index sample) const
    {
      return record.start_time + static_cast<double>(first_sample + sample) * record.time_step;
    }

    /// That of a pair of coefficients, in cycles. They are counted from the lower end of the band.
    double
    frequency(const Index bin) const
    {
      return static_cast<double>(first_bin + bin) /
             (static_cast<double>(n_samples()) * record.time_step);
    }

    /// Over the leading bins, weighted by the power.
    double
    mean_frequency(Index n_bins) const;

    /// The share of the band's power that the leading bins have.
    double
    power_share(Index n_bins) const;

    /// The numbers of bins for stages of ever higher frequencies. The last is the whole band.
    std::vector<Index>
    stages() const;

    /// The coefficients of the leading bins, for signals on the gate that are columns.
    RealMatrix
    coefficients(BasicView<const double> signals, Index n_bins) const;

    /// Orthogonal combinations of the coefficients of the leading bins, which leave out a block
    /// of frequencies or of times.
    struct Selection
    {
      /// From samples to those numbers, and the numbers of the data.
      RealMatrix analysis, data;
    };

    Selection
    select(Index n_bins, const Omission &omission) const;

    /// Takes from the selected numbers of some signals what the clipped samples of a trace add.
    void
    leave_out_clipped(Index                   trace,
                      const Selection        &selection,
                      BasicView<const double> signals,
                      BasicView<double>       coefficients) const;

    /// Whether all samples of a trace within the gate are left out.
    bool
    is_void(const Index trace) const
    {
      return clipped[trace].size() == n_samples();
    }

    /// The signals that have those coefficients and no others.
    RealMatrix
    signals(BasicView<const double> coefficients) const;

    /// The expected sum of the squared coefficients of all traces, for noise of the size 1.
    double
    noise_gain(Index n_bins) const;

    const ArrayRecord &record;
    /// The coefficients of the whole band, with a column for each trace.
    RealMatrix data;
    /// Of each trace. In one that is dead, with nothing but zeros, all samples count as clipped.
    std::vector<std::vector<Index>> clipped;
    /// The dead traces, and the clipped samples of the others.
    Index n_dead = 0, n_clipped = 0;
    /// From the spectrum above the signal, or at its upper end; 0 if there is too little of that.
    double noise_level = 0;

  private:
    void
    cut_gate();

    void
    find_clipped();

    /// A row for each cosine and each sine of n bins from `first` on, which are counted from 0.
    RealMatrix
    fourier_rows(Index first, Index n) const;

    /// The mean square of the coefficients in each bin up to half the sampling rate.
    std::vector<double>
    spectrum() const;

    /// The size of white noise that is as strong as the traces between two bins.
    double
    noise_within(Index first, Index end) const;

    void
    choose_band(double lowest);

    /// Zero where they are clipped.
    RealMatrix          samples;
    Index               first_sample = 0, first_bin = 0;
    std::vector<double> window, band_powers;
    /// From samples to coefficients, with the window.
    RealMatrix analysis;
  };
} // namespace arcwave::internal
