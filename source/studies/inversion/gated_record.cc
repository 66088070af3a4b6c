#include "studies/inversion/gated_record.h"

#include "base/common/median.h"
#include "base/dense/blas.h"
#include "base/errors.h"
#include "base/spectral/transform.h"

#include <numeric>

namespace arcwave::internal
{
  namespace
  {
    constexpr Index fewest_samples = 16, fewest_bins = 3;

    /// The window rises over this share of the gate, and falls likewise.
    constexpr double taper_share = 0.06;

    /// An extreme value that so many samples have is the end of the instrument's range.
    constexpr Index fewest_clipped = 3;

    /// The automatic band ends at this share of the highest power, or at this multiple of the
    /// noise.
    constexpr double band_edge = 0.01, above_noise = 3;
    /// The noise is judged from this multiple of the highest frequency of the signal on. If there
    /// is no room, the last bins bound it. They must hold so many numbers, or chance would rule.
    constexpr double beyond_signal = 1.3;
    constexpr Index  fewest_quiet  = 100;

    /// The highest frequency of a stage over that of the one before, and the share of the band's
    /// power that the first must have.
    constexpr double band_ratio = 1.4, least_stage_power = 0.05;

    void
    check(const ArrayRecord &record)
    {
      record.array.check();
      if (!(record.time_step > 0 && std::isfinite(record.time_step) &&
            std::isfinite(record.start_time)))
        reject("a record needs a finite start time, and a positive time step");
      if (record.traces.empty())
        reject("the record has no traces");
      for (Index k = 0; k < record.traces.size(); ++k)
        {
          const auto &[sender, receiver, samples] = record.traces[k];
          if (std::max(sender, receiver) >= record.array.n_elements)
            reject("trace ", k, " has the element ", std::max(sender, receiver),
                   ", and the array has ", record.array.n_elements, ", counted from 0");
          if (samples.size() != record.traces[0].samples.size())
            reject("trace ", k, " has ", samples.size(), " samples, and trace 0 has ",
                   record.traces[0].samples.size());
          if (!std::all_of(samples.begin(), samples.end(),
                           [](const double x) { return std::abs(x) <= 1e100; }))
            reject("trace ", k, ", counted from 0, has a sample that is not finite");
        }
      for (const auto &[name, range] : {std::pair("band", record.band), {"gate", record.gate}})
        if (range && !((*range)[0] < (*range)[1]))
          reject("the ", name, " must go from a lower value to a higher one, and not from ",
                 (*range)[0], " to ", (*range)[1]);
      if (record.clip_level && !(*record.clip_level > 0))
        reject("the clip level must be positive, and is ", *record.clip_level);
    }
  } // namespace

  GatedRecord::GatedRecord(const ArrayRecord &record, const std::function<double(double)> &lowest)
    : record(record)
  {
    check(record);
    cut_gate();
    find_clipped();
    if (n_dead == n_traces())
      reject("the traces are zero");
    choose_band(lowest(time(n_samples() - 1)));
    analysis = fourier_rows(first_bin, band_powers.size());
    for (Index j = 0; j < n_samples(); ++j)
      for (Index i = 0; i < analysis.n_rows(); ++i)
        analysis(i, j) *= window[j];
    data = coefficients(samples, band_powers.size());
  }

  void
  GatedRecord::cut_gate()
  {
    constexpr double rounding = 1e-6;
    const auto       n_given  = static_cast<double>(record.traces[0].samples.size());
    const auto [from, to]     = record.gate.value_or(std::array{-infinity, infinity});
    const double first        = std::max(
                          std::ceil((from - record.start_time) / record.time_step - rounding), 0.),
                 end = std::min(
                   std::floor((to - record.start_time) / record.time_step + rounding) + 1, n_given);
    if (end - first < fewest_samples)
      reject("a fit needs at least ", fewest_samples, " samples of each trace, and ",
             record.gate ? "the gate leaves " : "there are ", std::max(end - first, 0.),
             "; the traces run from the time ", record.start_time, " to ",
             record.start_time + (n_given - 1) * record.time_step);
    first_sample = static_cast<Index>(first);
    samples      = RealMatrix(static_cast<Index>(end - first), record.traces.size());
    if (time(n_samples() - 1) <= 0)
      reject("the gate ends at the time ", time(n_samples() - 1), ", before the source begins");
    for (Index trace = 0; trace < n_traces(); ++trace)
      std::copy_n(&record.traces[trace].samples[first_sample], n_samples(), &samples(0, trace));
    for (Index j = 0; j < n_samples(); ++j)
      {
        const double inside = (static_cast<double>(std::min(j, n_samples() - 1 - j)) + 0.5) /
                              (taper_share * (end - first));
        window.push_back(inside < 1 ? square(std::sin(pi / 2 * inside)) : 1);
      }
  }

  void
  GatedRecord::find_clipped()
  {
    std::array<double, 2> levels{};
    for (const Index side : {0, 1})
      {
        const double sign  = side == 0 ? 1 : -1;
        Index        count = 0;
        // In exact data, pairs with the same offset share their peak, but no neighbours in time do.
        bool has_plateau = false;
        for (const ArrayRecord::Trace &trace : record.traces)
          for (const double sample : trace.samples)
            levels[side] = std::max(levels[side], sign * sample);
        for (const ArrayRecord::Trace &trace : record.traces)
          {
            const auto own =
              std::count(trace.samples.begin(), trace.samples.end(), sign * levels[side]);
            count += own;
            has_plateau |= own > 1;
          }
        levels[side] = record.clip_level.value_or(
          has_plateau && count >= fewest_clipped && levels[side] > 0 ? levels[side] : infinity);
      }
    clipped.resize(n_traces());
    for (Index trace = 0; trace < n_traces(); ++trace)
      {
        const std::vector<double> &all = record.traces[trace].samples;
        const bool                 is_dead =
          std::all_of(all.begin(), all.end(), [](const double x) { return x == 0; });
        n_dead += is_dead ? 1 : 0;
        for (Index j = 0; j < n_samples(); ++j)
          if (double &sample = samples(j, trace);
              is_dead || sample >= levels[0] || -sample >= levels[1])
            {
              clipped[trace].push_back(j);
              sample = 0;
            }
        n_clipped += is_dead ? 0 : clipped[trace].size();
      }
  }

  RealMatrix
  GatedRecord::fourier_rows(const Index first, const Index n) const
  {
    const auto count = static_cast<double>(n_samples());
    RealMatrix rows(2 * n, n_samples());
    for (Index j = 0; j < n_samples(); ++j)
      for (Index bin = 0; bin < n; ++bin)
        {
          const Complex wave =
            std::polar(std::sqrt(2 / count),
                       2 * pi * static_cast<double>((first + bin) * j % n_samples()) / count);
          rows(2 * bin, j)     = wave.real();
          rows(2 * bin + 1, j) = wave.imag();
        }
    return rows;
  }

  std::vector<double>
  GatedRecord::spectrum() const
  {
    const double gain = std::inner_product(window.begin(), window.end(), window.begin(), 0.) *
                        static_cast<double>(n_traces() - n_dead);
    std::vector<double>  powers((n_samples() + 1) / 2);
    std::vector<Complex> line(n_samples());
    for (Index trace = 0; trace < n_traces(); ++trace)
      {
        // The clipped values are nearer to the truth than zeros.
        std::transform(window.begin(), window.end(), &record.traces[trace].samples[first_sample],
                       line.begin(), std::multiplies<>());
        fourier_transform(line);
        for (Index bin = 0; bin < powers.size(); ++bin)
          powers[bin] += std::norm(line[bin]) / gain;
      }
    return powers;
  }

  double
  GatedRecord::noise_within(const Index first, const Index end) const
  {
    // The envelope of each trace is taken through a Hann filter. What clipping and sharp pulses
    // add to it is brief, and hardly moves the median.
    std::vector<double> filter(n_samples()), squares;
    for (Index bin = first; bin < end; ++bin)
      filter[bin] = square(
        std::sin(pi * (static_cast<double>(bin - first) + 0.5) / static_cast<double>(end - first)));
    const Index          stride = std::max<Index>(n_samples() / (2 * (end - first)), 1);
    std::vector<Complex> line(n_samples());
    for (Index trace = 0; trace < n_traces(); ++trace)
      if (!is_void(trace))
        {
          std::transform(window.begin(), window.end(), &record.traces[trace].samples[first_sample],
                         line.begin(), std::multiplies<>());
          fourier_transform(line);
          for (Index bin = 0; bin < n_samples(); ++bin)
            line[bin] = std::conj(line[bin]) * filter[bin];
          fourier_transform(line);
          for (Index j = n_samples() / 2 % stride; j < n_samples(); j += stride)
            if (window[j] == 1)
              squares.push_back(std::norm(line[j]));
        }
    // The squared envelope of noise has an exponential distribution.
    return squares.empty() ?
             0 :
             std::sqrt(common::median(std::move(squares)) /
                       (std::log(2.) * static_cast<double>(n_samples()) *
                        std::inner_product(filter.begin(), filter.end(), filter.begin(), 0.)));
  }

  void
  GatedRecord::choose_band(const double lowest)
  {
    const std::vector<double> powers   = spectrum();
    const double              spacing  = frequency(1);
    const auto                bin_from = [&](const double value) {
      return static_cast<Index>(
        std::clamp(std::ceil(value / spacing), 1., static_cast<double>(powers.size())));
    };
    Index first = bin_from(lowest), end = powers.size();
    if (first < end)
      {
        std::vector<double> sorted(&powers[first], &powers[first] + (end - first));
        std::sort(sorted.begin(), sorted.end());
        if (sorted.back() == 0)
          reject("the traces are zero within the gate");
        const double edge =
          std::min(std::max(band_edge * sorted.back(), above_noise * sorted[sorted.size() / 5]),
                   sorted.back() / 2);
        while (powers[first] < edge)
          ++first;
        while (powers[end - 1] < edge)
          --end;
      }
    if (const Index needed = std::max(fewest_bins, (fewest_quiet - 1) / (n_traces() - n_dead) + 1);
        needed < powers.size())
      {
        const Index quiet = std::min(bin_from(beyond_signal * static_cast<double>(end) * spacing),
                                     powers.size() - needed);
        noise_level       = noise_within(quiet, powers.size());
      }

    if (record.band)
      {
        first = bin_from(std::max((*record.band)[0], lowest));
        end   = bin_from((*record.band)[1]);
      }
    if (end < first + fewest_bins)
      reject(record.band ? "the band" : "the band of the signal", " holds fewer than ", fewest_bins,
             " of the frequencies that the gate resolves, which are ", spacing,
             " apart and lie between ", lowest, " and ",
             static_cast<double>(powers.size() - 1) * spacing, "; widen the band or the gate");
    first_bin = first;
    band_powers.assign(&powers[first], &powers[first] + (end - first));
  }

  double
  GatedRecord::mean_frequency(const Index n_bins) const
  {
    double moment = 0, power = 0;
    for (Index bin = 0; bin < n_bins; ++bin)
      {
        moment += frequency(bin) * band_powers[bin];
        power += band_powers[bin];
      }
    return power > 0 ? moment / power : 0;
  }

  double
  GatedRecord::power_share(const Index n_bins) const
  {
    return std::accumulate(band_powers.data(), band_powers.data() + n_bins, 0.) /
           std::accumulate(band_powers.begin(), band_powers.end(), 0.);
  }

  std::vector<Index>
  GatedRecord::stages() const
  {
    std::vector<Index> counts{band_powers.size()};
    for (double top = static_cast<double>(first_bin + counts[0]) / band_ratio;
         top >= static_cast<double>(first_bin + fewest_bins); top /= band_ratio)
      if (const Index n = static_cast<Index>(top) - first_bin; power_share(n) >= least_stage_power)
        counts.insert(counts.begin(), n);
    return counts;
  }

  RealMatrix
  GatedRecord::coefficients(const BasicView<const double> signals, const Index n_bins) const
  {
    return product(analysis.view().rows(0, 2 * n_bins), Op::none, signals);
  }

  GatedRecord::Selection
  GatedRecord::select(const Index n_bins, const Omission &omission) const
  {
    // A Fourier transform over the bins gives as many stretches of time.
    const auto count = static_cast<double>(n_bins);
    RealMatrix kept(2 * n_bins, 0);
    for (Index k = 0; k < n_bins; ++k)
      if (!omission.holds(Omission::frequency, k, n_bins) &&
          !omission.holds(Omission::event, k, n_bins))
        {
          const Index j = kept.n_columns();
          kept.resize_columns(j + 2);
          for (Index bin = 0; bin < n_bins; ++bin)
            {
              const Complex weight =
                omission.axis == Omission::event ?
                  std::polar(1 / std::sqrt(count), -2 * pi * static_cast<double>(bin) *
                                                     (static_cast<double>(k) + 0.5) / count) :
                  Complex(bin == k ? 1 : 0);
              kept(2 * bin, j) = kept(2 * bin + 1, j + 1) = weight.real();
              kept(2 * bin, j + 1)                        = weight.imag();
              kept(2 * bin + 1, j)                        = -weight.imag();
            }
        }
    return {product(kept, Op::transpose, analysis.view().rows(0, 2 * n_bins)),
            product(kept, Op::transpose, data.view().rows(0, 2 * n_bins))};
  }

  void
  GatedRecord::leave_out_clipped(const Index                   trace,
                                 const Selection              &selection,
                                 const BasicView<const double> signals,
                                 const BasicView<double>       coefficients) const
  {
    const std::vector<Index> &own = clipped[trace];
    RealMatrix left(coefficients.n_rows, own.size()), right(own.size(), signals.n_columns);
    for (Index k = 0; k < own.size(); ++k)
      {
        copy(selection.analysis.view().columns(own[k], 1), left.view().columns(k, 1));
        copy(signals.rows(own[k], 1), right.view().rows(k, 1));
      }
    multiply(-1., left, Op::none, right, Op::none, 1., coefficients);
  }

  RealMatrix
  GatedRecord::signals(const BasicView<const double> coefficients) const
  {
    return product(fourier_rows(first_bin, coefficients.n_rows / 2), Op::transpose, coefficients);
  }

  double
  GatedRecord::noise_gain(const Index n_bins) const
  {
    double sum = std::inner_product(window.begin(), window.end(), window.begin(), 0.) *
                 static_cast<double>(n_traces());
    for (const std::vector<Index> &own : clipped)
      for (const Index j : own)
        sum -= square(window[j]);
    return sum * static_cast<double>(2 * n_bins) / static_cast<double>(n_samples());
  }
} // namespace arcwave::internal
