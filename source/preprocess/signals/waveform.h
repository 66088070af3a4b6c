#pragma once

#include "base/types.h"

#include <functional>
#include <vector>

namespace arcwave::internal
{
  /// A real function of time whose spectrum is an entire function.
  struct Waveform
  {
    std::function<double(double)> value;
    /// The integral of value(begin + time) exp(i omega time). Counting from `begin` keeps it
    /// bounded above the real axis, however late the signal is.
    std::function<Complex(Complex)> spectrum;
    /// Before this time, the signal is nil in double precision.
    double begin;
    /// So is the spectrum above this frequency.
    double highest_omega;
    /// The largest value.
    double peak = 1;
  };

  // The public class Signal has the definitions.

  Waveform
  ricker_wavelet(double frequency, double delay);

  Waveform
  gaussian_burst(double frequency, double n_cycles, double delay);

  Waveform
  interpolated_samples(double start, double step, const std::vector<double> &values);

  /// The same for samples that are known to be fine enough.
  Waveform
  band_limited_samples(double start, double step, const std::vector<double> &values);

  /// In cycles per sample. The spectrum from here on tells whether samples are too coarse.
  constexpr double top_of_band = 0.4;

  /// The spectrum there, relative to its peak.
  double
  coarseness(const std::vector<double> &values);

  constexpr double most_coarseness = 0.01;

  /// Each frequency sums over all of them.
  constexpr Index most_interpolated_samples = 100'000;

  /// The size of the largest value. Rejects samples that are out of range, or more than `most`.
  double
  checked_peak(double start, double step, const std::vector<double> &values, Index most);
} // namespace arcwave::internal
