#include "preprocess/signals/measured_signal.h"

#include "base/errors.h"
#include "preprocess/signals/signal_noise.h"

#include <algorithm>
#include <numeric>

namespace arcwave::internal
{
  namespace
  {
    // Frequencies are in cycles per sample here, and positions in samples.

    /// Their spectra take about 0.6 GiB.
    constexpr Index most_samples = 10'000'000;

    /// Less noise than this share of the peak is no measurement: 16 bits round more coarsely.
    constexpr double least_noise = 5e-6;

    /// The detail of a clean pulse is never taken for so much noise.
    constexpr double certain_noise = 2e-4;

    /// The filter for this frequency has 4 million weights.
    constexpr double lowest_band = 1e-5;

    /// The filter for this one ends at half the sampling rate.
    constexpr double highest_band = 0.35;

    double
    peak_of(const std::vector<double> &values)
    {
      const auto [lowest, highest] = std::minmax_element(values.begin(), values.end());
      return std::max(-*lowest, *highest);
    }

    /// The samples from `begin` to before `end`.
    struct Span
    {
      std::ptrdiff_t begin, end;
    };

    /// A sinc function under a Gaussian. Its gain is 99.8% at `highest`, 0.2% at 1.4 times that,
    /// and nil at 1.8 times. A sharper one would ring for longer, which costs frequencies too.
    class LowPass
    {
    public:
      /// The gain is one half at this multiple of `highest`.
      static constexpr double half_gain = 1.2;

      explicit LowPass(const double highest)
        : stride(std::max<std::ptrdiff_t>(1, static_cast<std::ptrdiff_t>(0.25 / (1.8 * highest))))
      {
        const double edge = 2 * pi * half_gain * highest, rate = 2 * pi * 0.07 * highest;
        reach = stride * std::lround(std::sqrt(-2 * std::log(epsilon)) / rate / stride + 0.5);
        for (std::ptrdiff_t n = -reach; n <= reach; ++n)
          weights.push_back((n == 0 ? edge : std::sin(edge * n) / n) / pi *
                            std::exp(-square(rate * n) / 2));
      }

      /// Takes the values outside `span` as zeros. Result j lies at position(span, j).
      std::vector<double>
      operator()(const std::vector<double> &values, const Span &span) const
      {
        std::vector<double> result;
        for (std::ptrdiff_t at = span.begin - reach; at < span.end + reach; at += stride)
          {
            const std::ptrdiff_t first = std::max(span.begin, at - reach);
            const std::ptrdiff_t end   = std::min(span.end, at + reach + 1);
            result.push_back(std::transform_reduce(values.begin() + first, values.begin() + end,
                                                   weights.begin() + (first - at + reach), 0.));
          }
        return result;
      }

      std::ptrdiff_t
      position(const Span &span, const Index j) const
      {
        return span.begin - reach + static_cast<std::ptrdiff_t>(j) * stride;
      }

      /// Keeps four results to the shortest period that is left.
      const std::ptrdiff_t stride;

    private:
      std::ptrdiff_t      reach;
      std::vector<double> weights;
    };

    /// A stretch of a record, at the filter's stride.
    struct Filtered
    {
      Filtered(const std::vector<double> &values, const Span &span, const double highest)
      {
        const LowPass             filter(highest);
        const std::vector<double> with_tails = filter(values, span);
        stride                               = filter.stride;
        for (Index j = 0; j < with_tails.size(); ++j)
          if (const auto at = filter.position(span, j); at >= span.begin && at < span.end)
            {
              kept.push_back(with_tails[j]);
              removed.push_back(values[at] - with_tails[j]);
            }
      }

      std::ptrdiff_t      stride;
      std::vector<double> kept, removed;
    };

    /// Normal noise stays below so many standard deviations in nearly all records of n values.
    double
    reach_of_noise(const Index n)
    {
      return std::sqrt(2 * std::log(n + 1)) + 1;
    }

    /// Where a record rises above its noise, with room for the tails that go on below it.
    Span
    find_pulse(const std::vector<double> &values, const double highest, const WhiteNoise &white)
    {
      const auto                 n = static_cast<std::ptrdiff_t>(values.size());
      const Filtered             filtered(values, {0, n}, highest);
      const std::vector<double> &smooth = filtered.kept;
      const auto                 above  = [&](const double level) {
        const auto exceeds = [&](const double value) { return std::abs(value) >= level; };
        const auto first = std::find_if(smooth.begin(), smooth.end(), exceeds);
        const auto last  = std::find_if(smooth.rbegin(), smooth.rend(), exceeds);
        return Span{filtered.stride * (first - smooth.begin()),
                    filtered.stride * (smooth.rend() - last)};
      };

      // A record that is mostly quiet shows the noise in its band, whatever its colour.
      const double loud_level = 0.1 * peak_of(smooth);
      const Span   loud       = above(loud_level);
      // Rounding flickers between two levels, which no filter evens out.
      const double share = white.is_rounding ? 1 : std::sqrt(2 * LowPass::half_gain * highest);
      const double noise = std::max(share * white.level,
                                    8 * (loud.end - loud.begin) < n ? robust_deviation(smooth) : 0);
      const Span   pulse = above(std::min(reach_of_noise(smooth.size()) * noise, 2 * loud_level));
      const std::ptrdiff_t margin = (pulse.end - pulse.begin) / 2 + std::lround(2 / highest);
      return {std::max<std::ptrdiff_t>(pulse.begin - margin, 0), std::min(pulse.end + margin, n)};
    }

    /// A kink is faint in each band, but shows in what the filter takes. The ends do not count,
    /// since the record may be cut off there.
    bool
    loses_detail(const Filtered &filtered, const double highest, const double white_noise)
    {
      const std::vector<double> &removed = filtered.removed;
      const auto                 end     = std::lround(2 / highest) / filtered.stride;
      if (static_cast<Index>(2 * end) >= removed.size())
        return false;
      return peak_of({removed.begin() + end, removed.end() - end}) >
             (reach_of_noise(removed.size()) + 1) *
               std::max(white_noise, robust_deviation(removed));
    }

    /// What is kept of a record.
    struct Passband
    {
      double highest;
      Span   span;
    };

    /// None if there is no pulse, or if the samples had better stay as they are.
    std::optional<Passband>
    find_passband(const std::vector<double> &values,
                  const WhiteNoise          &noise,
                  const bool                 is_measured)
    {
      // Noise adds to the coarseness of a pulse that is just fine enough.
      const std::optional<BandEnd> end = find_band_end(values, noise);
      if (!end ||
          (end->frequency >= top_of_band && !(is_measured && end->top_share < 2 * most_coarseness)))
        return {};
      // The filters that found the end reach a little below their centres.
      double highest =
        std::clamp(0.9 * end->frequency, std::max(1. / values.size(), lowest_band), highest_band);
      const Span span = find_pulse(values, highest, noise);
      while (highest < highest_band && loses_detail({values, span, highest}, highest, noise.level))
        highest = std::min(1.25 * highest, highest_band);

      // With few samples, or few to a period, detail looks like noise, and a filter saves little.
      constexpr Index  short_record = 128;
      constexpr double wide_band    = 0.25;
      if ((values.size() < short_record || highest >= wide_band) &&
          values.size() <= most_interpolated_samples &&
          (!is_measured || 2 * values.size() < short_record ||
           coarseness(values) <= most_coarseness))
        return {};
      return Passband{highest, span};
    }

    /// So that it can be typed again.
    double
    rounded_up_to_two_digits(const double number)
    {
      const double unit = std::pow(10., std::floor(std::log10(number)) - 1);
      return std::ceil(number / unit) * unit;
    }
  } // namespace

  Waveform
  cleaned_samples(const double                start,
                  const double                step,
                  const std::vector<double>  &values,
                  const std::optional<double> given,
                  SignalCleaning             &cleaning)
  {
    const double peak = checked_peak(start, step, values, most_samples);
    cleaning          = {0, {}, start, start + (values.size() - 1) * step, 0};
    if (given && *given * step >= top_of_band)
      return interpolated_samples(start, step, values);
    if (const double least = std::max(1. / values.size(), lowest_band) / step;
        given && !(*given >= least))
      reject("the highest frequency must be at least ", least, " for these samples, and is ",
             *given);

    const auto [lowest, highest] = std::minmax_element(values.begin(), values.end());
    const double size            = std::min(*highest - *lowest, peak);
    WhiteNoise   noise           = find_white_noise(values);
    const bool   is_clean        = noise.level <= least_noise * size;
    const bool   is_measured     = noise.level > certain_noise * size && !noise.is_rounding;
    noise.level                  = std::max(noise.level, least_noise * size);

    const auto without_offset = [&](const bool with_noise) {
      const double offset =
        resting_level(values, with_noise ? std::optional(noise.level) : std::nullopt);
      cleaning.offset = std::abs(offset) > least_noise * size ? offset : 0;
      std::vector<double> result(values);
      for (double &value : result)
        value -= cleaning.offset;
      return result;
    };
    const auto unfiltered = [&] {
      return interpolated_samples(start, step, without_offset(is_measured));
    };
    const bool must_filter = given || values.size() > most_interpolated_samples;
    if (is_clean && !must_filter)
      return unfiltered();

    const std::vector<double>     record = without_offset(!is_clean);
    const std::optional<Passband> band =
      given ? Passband{*given * step, find_pulse(record, *given * step, noise)} :
              find_passband(record, noise, is_measured);
    if (!band)
      return unfiltered();
    const double frequency = given ? *given : rounded_up_to_two_digits(band->highest / step);
    const Span  &span      = band->span;

    // Noise leaves much of itself outside the band; otherwise it was the pulse's own detail.
    const std::vector<double> removed = Filtered(record, span, frequency * step).removed;
    const double              rms     = std::sqrt(
                       std::inner_product(removed.begin(), removed.end(), removed.begin(), 0.) / removed.size());
    if (rms < 0.1 * noise.level && !must_filter)
      return unfiltered();

    cleaning = {cleaning.offset, frequency, start + span.begin * step,
                start + (span.end - 1) * step, rms / peak_of(record)};
    const LowPass             filter(frequency * step);
    const std::vector<double> smooth = filter(record, span);
    if (smooth.size() > most_interpolated_samples)
      reject("the signal needs ", smooth.size(), " samples for its band, and the limit is ",
             most_interpolated_samples, "; cut the record to its pulse");
    return band_limited_samples(start + filter.position(span, 0) * step, filter.stride * step,
                                smooth);
  }
} // namespace arcwave::internal
