#include "preprocess/signals/signal_noise.h"

#include "base/spectral/transform.h"
#include "preprocess/signals/waveform.h"

#include <algorithm>
#include <numeric>

namespace arcwave::internal
{
  namespace
  {
    /// Fewer values give no useful median or mean.
    constexpr Index fewest_values = 12;

    /// The standard deviation of a band's Gaussian over its centre, and the spacing of the bands.
    constexpr double band_width = 1. / 16;

    /// The median and the upper quartile of the size of a standard normal variable.
    constexpr double normal_median = 0.6745, normal_quartile = 1.1503;

    /// The lower quartile of the envelope of normal noise, over its rms.
    constexpr double envelope_quartile = 0.5364;

    double
    quantile_of_sizes(std::vector<double> values, const double share)
    {
      if (values.empty())
        return 0;
      for (double &value : values)
        value = std::abs(value);
      const auto place = values.begin() + static_cast<std::ptrdiff_t>(share * (values.size() - 1));
      std::nth_element(values.begin(), place, values.end());
      return *place;
    }

    /// A stretch at one end of a record.
    struct Stretch
    {
      template <typename Iterator>
      Stretch(const Iterator first, const Index n)
      {
        const Index  half  = n / 2;
        const double outer = std::accumulate(first, first + half, 0.) / half;
        const double inner = std::accumulate(first + half, first + 2 * half, 0.) / half;
        mean               = (outer + inner) / 2;
        trend              = std::abs(outer - inner);
        std::for_each(first, first + n, [&](const double x) { spread += square(x - mean) / n; });
        spread = std::sqrt(spread);
      }

      double mean, trend, spread = 0;
    };

    /// The spectrum of the record, which its mirror images make periodic without a jump.
    std::vector<Complex>
    periodic_spectrum(const std::vector<double> &values)
    {
      const Index          n = values.size();
      std::vector<Complex> result(transform_size(n + n / 4));
      std::copy(values.begin(), values.end(), result.begin());
      const Index gap = result.size() - n;
      for (Index j = 0; j < gap; ++j)
        {
          const double fade = std::erfc(8 * ((j + 0.5) / gap - 0.5)) / 2;
          result[n + j]     = fade * values[n - 1 - j] + (1 - fade) * values[gap - 1 - j];
        }
      fourier_transform(result);
      return result;
    }

    /// The envelope over time of what a Gaussian filter lets through.
    struct Band
    {
      Band(const std::vector<Complex> &spectrum, const Index n_values, const double centre)
        : frequency(centre)
      {
        // A record resolves no less than half a cycle, and the Gaussian is cut at 4e-6.
        const auto           size   = static_cast<double>(spectrum.size());
        const double         width  = size * std::max(band_width * centre, 0.5 / n_values);
        const double         middle = size * centre, reach = 5 * width;
        const auto           first = static_cast<Index>(std::max(middle - reach, 0.));
        const auto           last  = static_cast<Index>(std::min(middle + reach, size / 2));
        std::vector<Complex> shifted(transform_size(last - first + fewest_values));
        double               sum = 0;
        for (Index k = first; k <= last; ++k)
          {
            const double gain  = std::exp(-square((k - middle) / width) / 2);
            shifted[k - first] = gain / size * std::conj(spectrum[k]);
            sum += gain;
            white_rms += square(gain) / size;
          }
        white_rms = std::sqrt(white_rms);
        fourier_transform(shifted);

        std::vector<double> envelope(shifted.size() * n_values / spectrum.size());
        std::transform(shifted.begin(), shifted.begin() + envelope.size(), envelope.begin(),
                       magnitude);
        largest = *std::max_element(envelope.begin(), envelope.end());
        density = largest / sum;
        // In a shorter record, the filter spreads a pulse over all times.
        if (band_width * centre * n_values >= 2)
          steady_rms = quantile_of_sizes(std::move(envelope), 0.25) / envelope_quartile;
      }

      double frequency, largest;
      /// For a short pulse, this is proportional to its spectrum.
      double density;
      /// Of white noise with the standard deviation 1, and of what is there at all times.
      double white_rms = 0, steady_rms = 0;
    };
  } // namespace

  double
  robust_deviation(std::vector<double> values)
  {
    return quantile_of_sizes(std::move(values), 0.5) / normal_median;
  }

  WhiteNoise
  find_white_noise(const std::vector<double> &values)
  {
    // Rounding leaves a quiet record exactly flat, so the pulse is looked at by itself too. There
    // an estimate above that of 20 levels is more likely the pulse than its rounding.
    constexpr double pulse_share = 0.05, coarsest_rounding = 0.015;
    constexpr Index  highest_order = 64;
    const double     rest          = values.front();
    double           peak          = 0;
    for (const double value : values)
      peak = std::max(peak, std::abs(value - rest));

    // Differences of any order give the same level for white noise. Low orders are blind to
    // kinks, and high ones to smooth waves.
    double              overall = infinity, in_pulse = infinity, variance = 1;
    std::vector<double> differences = values;
    for (Index order = 2; order <= highest_order && differences.size() >= 2 + 2 * fewest_values;
         order += 2)
      {
        for (Index i = 0; i + 2 < differences.size(); ++i)
          differences[i] += differences[i + 2] - 2 * differences[i + 1];
        differences.resize(differences.size() - 2);
        variance *= (4 - 2. / order) * (4 - 2. / (order - 1));
        if ((order & (order - 1)) != 0)
          continue;

        std::vector<double> moving;
        for (Index i = 0, centre = order / 2; i < differences.size(); ++i, ++centre)
          if (values[centre] != values[centre - 1] &&
              std::abs(values[centre] - rest) > pulse_share * peak)
            moving.push_back(differences[i]);
        overall = std::min(overall, robust_deviation(differences) / std::sqrt(variance));
        // The low differences of a rounded slope are 0 more often than not.
        if (moving.size() >= fewest_values)
          in_pulse =
            std::min(in_pulse, (order <= 4 ? quantile_of_sizes(moving, 0.75) / normal_quartile :
                                             robust_deviation(moving)) /
                                 std::sqrt(variance));
      }
    overall  = overall < infinity ? overall : 0;
    in_pulse = in_pulse < infinity ? std::min(in_pulse, coarsest_rounding * peak) : 0;
    return {std::max(overall, in_pulse), in_pulse > 3 * overall};
  }

  double
  resting_level(const std::vector<double> &values, const std::optional<double> noise)
  {
    const Index n = std::max(fewest_values, values.size() / 16);
    if (values.size() < 3 * n)
      return 0;
    const Stretch head(values.begin(), n), tail(values.rbegin(), n);
    const auto [lowest, highest] = std::minmax_element(values.begin(), values.end());
    const double range           = *highest - *lowest;
    if (!noise)
      {
        // Tails that are cut off vary by about their own size, and an offset by far less.
        const double   change = std::max({head.trend, tail.trend, std::abs(head.mean - tail.mean)});
        const Stretch &flat   = head.spread <= tail.spread ? head : tail;
        return 30 * change < std::abs(flat.mean) && 100 * std::max(change, flat.spread) < range ?
                 flat.mean :
                 0;
      }

    // Noise that is not white is larger than `noise`. Unlike a tail, it has no trend, or one that
    // is small beside the level.
    const auto rests = [&](const Stretch &end) {
      return end.spread <= 2 * *noise ||
             (end.spread <= 0.03 * range &&
              end.trend <= std::max(end.spread, 0.2 * std::abs(end.mean)));
    };
    const auto doubt = [&](const Stretch &end) { return 3 * end.spread / std::sqrt(n); };
    for (const Stretch &end : {head, tail})
      if (rests(end) && std::abs(end.mean) <= doubt(end))
        return 0;
    if (rests(head) && rests(tail) && std::abs(head.mean - tail.mean) <= doubt(head) + doubt(tail))
      return (head.mean + tail.mean) / 2;
    return rests(head) ? head.mean : rests(tail) ? tail.mean : 0;
  }

  std::optional<BandEnd>
  find_band_end(const std::vector<double> &values, const WhiteNoise &noise)
  {
    if (values.size() < 2 * fewest_values)
      return {};
    const std::vector<Complex> spectrum = periodic_spectrum(values);
    std::vector<Band>          bands;
    double                     densest = 0;
    for (double centre = 0.5; centre * values.size() >= 0.5; centre /= 1 + band_width)
      densest = std::max(densest, bands.emplace_back(spectrum, values.size(), centre).density);

    // The envelope of noise exceeds r times its rms with the chance exp(-r^2), and the record has
    // about as many chances as samples. A band that holds much of the pulse may be steady too.
    constexpr double main_share = 0.1;
    const double     by_chance  = std::sqrt(std::log(values.size()) + 2);
    const auto       prominence = [&](const Band &band) {
      const double steady = band.density < main_share * densest ? band.steady_rms : 0;
      // Rounding turns a slope into a sawtooth, which lies in one band at a time.
      return band.largest / std::max({by_chance * noise.level * band.white_rms, by_chance * steady,
                                      noise.is_rounding ? noise.level : 0});
    };

    // The level of the noise is uncertain, so a faint band counts only near a clear one.
    constexpr double clear = 2.5, near = 1.3;
    auto             top = std::find_if(bands.begin(), bands.end(),
                                        [&](const Band &band) { return prominence(band) > clear; });
    if (top == bands.end())
      return {};
    for (auto band = top; band != bands.begin() && band->frequency < near * top->frequency;)
      if (prominence(*--band) > 1)
        top = band;
    double top_density = 0;
    for (auto band = bands.begin(); band->frequency >= top_of_band; ++band)
      top_density = std::max(top_density, band->density);
    return BandEnd{top->frequency, top_density / densest};
  }
} // namespace arcwave::internal
