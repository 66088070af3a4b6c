#include "preprocess/signals/waveform.h"

#include "base/errors.h"
#include "base/spectral/transform.h"

#include <algorithm>

namespace arcwave::internal
{
  namespace
  {
    /// exp(-x^2) is below the rounding error from here on, also with a factor x^2.
    constexpr double gaussian_reach = 6.5;

    /// The Gaussian that tapers the sinc function has this standard deviation, in steps. It leaves
    /// the lower three quarters of the band unchanged to 1e-9.
    constexpr double taper        = 8;
    constexpr int    kernel_reach = 66;

    void
    require_positive(const char *what, const double value)
    {
      if (!(value >= 1e-30 && value <= 1e30))
        reject(what, " must lie between 1e-30 and 1e30, and is ", value);
    }

    void
    require_time(const double time)
    {
      if (!(std::abs(time) <= 1e30))
        reject("the time of a signal must be finite and at most 1e30 in size, and is ", time);
    }

    double
    interpolation_kernel(const double x)
    {
      return x == 0 ? 1 : std::sin(pi * x) / (pi * x) * std::exp(-square(x / taper) / 2);
    }

    /// At x steps after the first sample.
    double
    interpolate(const std::vector<double> &values, const double x)
    {
      const auto clamped = [&](const double position) {
        return static_cast<Index>(std::clamp(position, 0., static_cast<double>(values.size())));
      };
      double sum = 0;
      for (Index n = clamped(x - kernel_reach); n < clamped(x + kernel_reach + 1); ++n)
        sum += values[n] * interpolation_kernel(x - static_cast<double>(n));
      return sum;
    }

    /// The sum of values[n] exp(i n phase).
    Complex
    fourier_sum(const std::vector<double> &values, const Complex phase)
    {
      const Complex factor = std::exp(imaginary_unit * phase);
      Complex       sum    = 0;
      for (auto value = values.rbegin(); value != values.rend(); ++value)
        sum = sum * factor + *value;
      return sum;
    }
  } // namespace

  Waveform
  ricker_wavelet(const double frequency, const double delay)
  {
    require_positive("the frequency of a pulse", frequency);
    require_time(delay);
    const double rate = pi * frequency, rise = gaussian_reach / rate;
    return {[=](const double time) {
              const double a = rate * (time - delay);
              return (1 - 2 * a * a) * std::exp(-a * a);
            },
            [=](const Complex omega) {
              const Complex b = omega / (2 * rate);
              return 2 * std::sqrt(pi) / rate * b * b *
                     std::exp(imaginary_unit * omega * rise - b * b);
            },
            delay - rise, 2 * rate * gaussian_reach};
  }

  Waveform
  gaussian_burst(const double frequency, const double n_cycles, const double delay)
  {
    require_positive("the frequency of a pulse", frequency);
    require_positive("the number of cycles", n_cycles);
    require_time(delay);
    const double carrier = 2 * pi * frequency;
    const double rate    = 4 * std::sqrt(std::log(2.)) * frequency / n_cycles;
    const double rise    = gaussian_reach / rate;
    return {
      [=](const double time) {
        return std::cos(carrier * (time - delay)) * std::exp(-square(rate * (time - delay)));
      },
      [=](const Complex omega) {
        Complex sum = 0;
        for (const Complex b : {(omega - carrier) / (2 * rate), (omega + carrier) / (2 * rate)})
          sum += std::exp(imaginary_unit * omega * rise - b * b);
        return std::sqrt(pi) / (2 * rate) * sum;
      },
      delay - rise, carrier + 2 * rate * gaussian_reach};
  }

  double
  coarseness(const std::vector<double> &values)
  {
    std::vector<Complex> spectrum(values.begin(), values.end());
    spectrum.resize(transform_size(4 * values.size() + 200));
    fourier_transform(spectrum);
    double peak = 0, top = 0;
    for (Index k = 0; 2 * k <= spectrum.size(); ++k)
      {
        peak = std::max(peak, std::abs(spectrum[k]));
        if (static_cast<double>(k) / static_cast<double>(spectrum.size()) >= top_of_band)
          top = std::max(top, std::abs(spectrum[k]));
      }
    return top / peak;
  }

  double
  checked_peak(const double               start,
               const double               step,
               const std::vector<double> &values,
               const Index                most)
  {
    require_positive("the step of a signal", step);
    require_time(start);
    if (values.size() > most)
      reject("the signal has ", values.size(), " samples, and the limit is ", most);
    double peak = 0;
    for (const double value : values)
      {
        if (!(std::abs(value) <= 1e30))
          reject("a signal must be finite and at most 1e30 in size, and has the value ", value);
        peak = std::max(peak, std::abs(value));
      }
    require_positive("the largest value of a signal", peak);
    return peak;
  }

  Waveform
  interpolated_samples(const double start, const double step, const std::vector<double> &values)
  {
    checked_peak(start, step, values, most_interpolated_samples);
    if (const double share = coarseness(values); share > most_coarseness)
      reject("the signal is sampled too coarsely, is noisy, or starts or ends abruptly: near half "
             "the sampling rate its spectrum has ",
             std::ceil(100 * share), "% of its peak, and the limit is ", 100 * most_coarseness,
             "%");
    return band_limited_samples(start, step, values);
  }

  Waveform
  band_limited_samples(const double start, const double step, const std::vector<double> &values)
  {
    const double peak = checked_peak(start, step, values, most_interpolated_samples);

    // The kernel's band ends below the sampling rate, so values at half steps give the transform
    // exactly. Those that are nil at either end are left out.
    std::vector<double> fine;
    double              first = -kernel_reach;
    for (Index k = 0; k < 2 * (values.size() + 2 * kernel_reach); ++k)
      if (const double x = static_cast<double>(k) / 2 - kernel_reach,
          value          = interpolate(values, x);
          !fine.empty() || std::abs(value) > 10 * epsilon * peak)
        {
          first = fine.empty() ? x : first;
          fine.push_back(value);
        }
    while (std::abs(fine.back()) <= 10 * epsilon * peak)
      fine.pop_back();

    return {[=](const double time) { return interpolate(values, (time - start) / step); },
            [=](const Complex omega) {
              return std::abs(omega.real()) * step > 2 * pi ?
                       0 :
                       step / 2 * fourier_sum(fine, omega * step / 2.);
            },
            start + first * step, (pi + std::sqrt(2.) * gaussian_reach / taper) / step, peak};
  }
} // namespace arcwave::internal
