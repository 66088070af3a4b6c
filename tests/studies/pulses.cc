// Waveforms, and the quadrature that takes responses back to time.

#include "studies/pulse/frequency_rule.h"
#include "support/errors.h"

namespace
{
  using namespace arcwave::internal;

  constexpr double centre_frequency = 1.5, delay = 2;

  Waveform
  sampled_ricker_wavelet()
  {
    constexpr double    start = 0.3, step = 0.04;
    const Waveform      exact = ricker_wavelet(centre_frequency, delay);
    std::vector<double> values(90);
    for (Index k = 0; k < values.size(); ++k)
      values[k] = exact.value(start + step * static_cast<double>(k));
    return interpolated_samples(start, step, values);
  }

  std::vector<Waveform>
  waveforms()
  {
    return {ricker_wavelet(centre_frequency, delay), gaussian_burst(centre_frequency, 3, delay),
            sampled_ricker_wavelet()};
  }

  TEST(Waveform, HasItsFourierIntegralAsItsSpectrum)
  {
    for (const Waveform &waveform : waveforms())
      {
        EXPECT_NEAR(waveform.value(delay), 1, 1e-10);
        EXPECT_LT(std::abs(waveform.value(waveform.begin)), 1e-14);
        EXPECT_LT(std::abs(waveform.spectrum(waveform.highest_omega)), 1e-14);
        for (const Complex omega : {Complex(0), Complex(4), Complex(9, 0.3), Complex(15, 0.1)})
          {
            // The trapezoidal rule is exact to rounding for a smooth signal that fades.
            constexpr double step = 0.01;
            Complex          sum  = 0;
            for (int k = 0; k * step < 2 * (delay - waveform.begin); ++k)
              sum += step * waveform.value(waveform.begin + k * step) *
                     std::exp(imaginary_unit * omega * (k * step));
            EXPECT_LT(std::abs(waveform.spectrum(omega) - sum), 1e-12) << omega;
          }
      }
  }

  TEST(Waveform, OfABurstIsAsWideAsAHannWindowOfItsCycles)
  {
    // A Hann window of four cycles has half its height one cycle from its middle.
    const Waveform burst = gaussian_burst(centre_frequency, 4, delay);
    for (const double side : {-1., 1.})
      EXPECT_NEAR(burst.value(delay + side / centre_frequency), 0.5, 1e-14);
  }

  TEST(Waveform, OfSamplesIsTheSignalBetweenThem)
  {
    const Waveform exact   = ricker_wavelet(centre_frequency, delay),
                   sampled = sampled_ricker_wavelet();
    for (int k = 0; k < 100; ++k)
      EXPECT_NEAR(sampled.value(0.037 * k), exact.value(0.037 * k), 1e-9);
    EXPECT_REFUSED(interpolated_samples(0, 1, {0, 1, -1, 1, -1, 0}), "coarse");
  }

  /// The largest difference between the trace of a response and the expected one, up to `end`.
  template <typename Response, typename Trace>
  double
  error_of_trace(const Waveform &waveform,
                 const double    end,
                 const double    tolerance,
                 const Response &response,
                 const Trace    &expected,
                 const double    flexibility = 0)
  {
    const double        duration = end - waveform.begin;
    const FrequencyRule rule(waveform, {0, duration, 0, flexibility}, tolerance, pi / 2, 0);
    double              error = 0;
    for (int k = 0; k <= 200; ++k)
      {
        const double time = duration * k / 200;
        Complex      sum  = 0;
        for (const FrequencyRule::Node &node : rule.nodes)
          sum += node.weight * response(node.omega) * std::exp(-imaginary_unit * node.omega * time);
        error = std::max(error, std::abs(sum.real() - expected(waveform.begin + time)));
      }
    return error;
  }

  TEST(FrequencyRule, SumsEchoesThatNeverFade)
  {
    constexpr double period = 3.1, end = 14;
    for (const Waveform &waveform : waveforms())
      for (const double tolerance : {1e-2, 1e-5, 1e-9})
        {
          const auto response = [&](const Complex omega) {
            return 1. / (1. + std::exp(imaginary_unit * omega * period));
          };
          const auto echoes = [&](const double time) {
            double sum = 0;
            for (int n = 0; time - n * period > waveform.begin; ++n)
              sum += (n % 2 == 0 ? 1 : -1) * waveform.value(time - n * period);
            return sum;
          };
          EXPECT_LT(error_of_trace(waveform, end, tolerance, response, echoes), tolerance);
        }
  }

  TEST(FrequencyRule, IntegratesAResponseThatIsSingularAtZero)
  {
    // The response integrates, and the Ricker wavelet is the second derivative of a Gaussian. In
    // long waves the response has no bound, which the rule is told as the flexibility.
    constexpr double width = pi * centre_frequency;
    for (const double tolerance : {1e-2, 1e-5, 1e-9})
      EXPECT_LT(error_of_trace(
                  ricker_wavelet(centre_frequency, delay), 9, tolerance,
                  [&](const Complex omega) { return imaginary_unit * width / omega; },
                  [&](const double time) {
                    const double a = width * (time - delay);
                    return a * std::exp(-a * a);
                  },
                  infinity),
                tolerance);
  }

  TEST(FrequencyRule, KeepsWithinItsAngleAndRefusesTooLongATrace)
  {
    const Waveform      waveform = ricker_wavelet(centre_frequency, delay);
    const FrequencyRule rule(waveform, {0, 10, 0}, 1e-6, 0.2, 0);
    double              last = 0;
    for (const FrequencyRule::Node &node : rule.nodes)
      {
        EXPECT_GT(node.omega.imag(), 0);
        EXPECT_LE(std::arg(node.omega), 0.2 + 1e-14);
        EXPECT_GT(node.omega.real(), last);
        last = node.omega.real();
      }
    EXPECT_REFUSED(FrequencyRule(waveform, {0, 1e7, 0}, 1e-6, 0.2, 0), "too long");
  }
} // namespace
