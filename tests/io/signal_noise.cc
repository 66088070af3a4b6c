#include "support/errors.h"
// These come second, since deal.II's macro Assert would rename a function of GoogleMock.
#include <arcwave/pulse.h>

#include "support/draws.h"

namespace arcwave::testing
{
  namespace
  {
    struct Shape
    {
      const char *name;
      /// Of the time in periods. The peak is about 1.
      double (*value)(double);
      /// Where the spectrum has fallen below 0.1% of its peak, in cycles a period.
      double band;
    };

    const Shape shapes[] = {
      {"derivative of a Gaussian", [](double t) { return 10 * t * std::exp(-18 * t * t); }, 4.1},
      {"Blackman burst",
       [](double t) {
         const double window = 0.42 + 0.5 * std::cos(pi * t / 3) + 0.08 * std::cos(2 * pi * t / 3);
         return std::abs(t) < 3 ? window * std::sin(2 * pi * t) : 0;
       },
       1.7},
      {"two tones",
       [](double t) {
         return (std::cos(2 * pi * t) + std::sin(3.4 * pi * t)) * std::exp(-t * t / 3) / 2;
       },
       2.2},
      {"tapered sinc",
       [](double t) {
         return t == 0 ? 1 : std::sin(2 * pi * t) / (2 * pi * t) * std::exp(-t * t / 8);
       },
       1.3},
      {"Berlage wavelet",
       [](double t) { return t > 0 ? std::pow(t * std::exp(1 - t), 4) * std::cos(2 * pi * t) : 0; },
       3.6}};

    constexpr double first_time = -10;

    std::vector<double>
    samples_of(const Shape &shape, const double step, const double length)
    {
      std::vector<double> values(static_cast<Index>(length / step));
      for (Index k = 0; k < values.size(); ++k)
        values[k] = shape.value(first_time + static_cast<double>(k) * step);
      return values;
    }

    TEST(SignalNoise, TheBandIsFoundAndThePulseKept)
    {
      for (const auto seed : seeds(40))
        for (const Shape &shape : shapes)
          {
            SCOPED_TRACE(::testing::Message() << shape.name << ", seed " << seed);
            Random       random(1000 * seed + (&shape - shapes));
            const double step   = 1 / random.log_uniform(20, 200),
                         noise  = random.log_uniform(1e-3, 0.02);
            const double offset = random.chance(0.5) ? random.uniform(-2, 2) : 0;
            const double memory = random.chance(0.3) ? 0.6 : 0;
            const double level  = random.chance(0.5) ? 1. / 128 : 1e-12;

            std::vector<double> values = samples_of(shape, step, random.log_uniform(25, 250));
            double              error  = 0;
            for (double &value : values)
              {
                error = memory * error + std::sqrt(1 - memory * memory) * noise * random.normal();
                value = level * std::round((value + offset + error) / level);
              }

            SignalCleaning cleaning;
            const Signal   signal = Signal::measured(first_time, step, values, {}, &cleaning);
            EXPECT_LT(cleaning.highest_frequency.value_or(HUGE_VAL), 2 * shape.band);
            // A record is cut if it is eight times as long as its pulse, which lasts up to 6
            // periods.
            EXPECT_LT(cleaning.end - cleaning.begin, 48);
            double worst = 0;
            for (int k = -100; k < 150; ++k)
              worst = std::max(worst, std::abs(signal.value(0.1 * k) - shape.value(0.1 * k)));
            // The samples themselves are off by this much.
            EXPECT_LT(worst, 4 * noise + level);
          }
    }

    TEST(SignalNoise, CleanSamplesAreTakenOrRefusedAsTheyAre)
    {
      int n_taken = 0, n_refused = 0;
      for (const Shape &shape : shapes)
        for (const double per_period : {2.3, 3., 4., 5., 6.5, 8., 11., 20., 50.})
          for (const double length : {11., 13., 20., 60.})
            {
              SCOPED_TRACE(::testing::Message()
                           << shape.name << ", " << per_period << ", " << length);
              const std::vector<double> values   = samples_of(shape, 1 / per_period, length);
              const auto                sampled  = [&] { return Signal::sampled(0, 1, values); };
              const auto                measured = [&] { return Signal::measured(0, 1, values); };
              ASSERT_EQ(refusal_of(measured), refusal_of(sampled));
              const bool is_taken = refusal_of(sampled) == "(accepted)";
              ++(is_taken ? n_taken : n_refused);
              EXPECT_TRUE(!is_taken || measured().spectrum(0.3) == sampled().spectrum(0.3));
            }
      EXPECT_GT(n_taken, 50);
      EXPECT_GT(n_refused, 50);
    }

    TEST(SignalNoise, NoiseDoesNotHideCoarseSamples)
    {
      for (const auto seed : seeds(20))
        for (const Shape &shape : {shapes[0], shapes[2], shapes[3]})
          {
            // Half the sampling rate lies in the middle of the pulse's band.
            const double        step   = 0.8 / shape.band;
            std::vector<double> values = samples_of(shape, step, 100), noise(values.size());
            Random              random(seed);
            for (Index k = 0; k < values.size(); ++k)
              values[k] += noise[k] = random.uniform(-0.02, 0.02);
            EXPECT_REFUSED(Signal::measured(0, step, values), "too coarsely") << shape.name;
            EXPECT_REFUSED(Signal::measured(0, step, noise), "noisy");
          }
    }

    TEST(SignalNoise, AGivenBandKeepsWhatIsBelowAndDropsWhatIsAbove)
    {
      const Signal low = Signal::tone_burst(1, 60, 100), high = Signal::tone_burst(1.7, 60, 100);
      std::vector<double> values(4000);
      for (int k = 0; k < 4000; ++k)
        values[k] = 3 + low.value(0.05 * k) + high.value(0.05 * k);
      SignalCleaning cleaning;
      const Signal   signal = Signal::measured(0, 0.05, values, 1.1, &cleaning);
      EXPECT_NEAR(cleaning.offset, 3, 1e-9);
      for (int k = 0; k < 200; ++k)
        EXPECT_NEAR(signal.value(90 + 0.11 * k), low.value(90 + 0.11 * k), 2e-4);
      EXPECT_EQ(Signal::measured(0, 0.05, values, 10).value(3),
                Signal::sampled(0, 0.05, values).value(3));
    }
  } // namespace
} // namespace arcwave::testing
