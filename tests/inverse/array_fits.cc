// Fits to the traces of an array that is not as its data sheet says, in millimetres and
// microseconds.

#include "support/draws.h"
#include "support/errors.h"

#include <arcwave/pulse.h>
#include <arcwave/shape_fit.h>

namespace arcwave::testing
{
  namespace
  {
    constexpr double p_speed = 5.9, s_speed = 3.23, sample_step = 0.08;

    const Material        book_steel = Material::from_wave_speeds(p_speed, s_speed, 7.85);
    const TransducerArray probe{8, 1.5, 1.3};

    /// What a measurement really is.
    struct Bench
    {
      std::vector<Arc>    arcs;
      double              p_error = 0, s_error = 0, noise = 0.03, end_time = 8;
      Surface             surface{};
      std::vector<double> sending = std::vector(probe.n_elements, 1.), receiving = sending;
      std::vector<int>    late_samples = std::vector(probe.n_elements, 0);
      /// Delays are whole samples, of which there are so many for each that is recorded.
      int oversampling = 1;
    };

    FitSettings
    under(const Surface &surface)
    {
      FitSettings result{settings(1e-3), {}};
      result.problem.surface = surface;
      return result;
    }

    /// A full matrix, whose largest echo would be 1 with equal gains.
    ArrayRecord
    capture(const Bench &bench, Random &random)
    {
      std::vector<double> times;
      for (int k = 0; k * sample_step <= bench.end_time * bench.oversampling; ++k)
        times.push_back(k * sample_step / bench.oversampling);
      const auto all = PulseProblem(bench.arcs,
                                    Material::from_wave_speeds(p_speed * (1 + bench.p_error),
                                                               s_speed * (1 + bench.s_error), 7.85),
                                    Signal::tone_burst(1.5, 2, 2), probe, times.back(),
                                    under(bench.surface).problem)
                         .solve(times);
      double echo = 0;
      for (const PulseProblem::Traces &sender : all)
        for (const auto &receiver : sender.scattered)
          for (const double value : receiver[0])
            echo = std::max(echo, std::abs(value));

      ArrayRecord record{probe, 0, sample_step, {}, {}, {}, {}};
      for (unsigned int i = 0; i < probe.n_elements; ++i)
        for (unsigned int j = 0; j < probe.n_elements; ++j)
          {
            std::vector<double> samples;
            for (int k = 0; k < static_cast<int>(times.size()); k += bench.oversampling)
              samples.push_back(bench.sending[i] * bench.receiving[j] / echo *
                                  all[i].displacements[j][0][std::max(
                                    k - bench.late_samples[i] - bench.late_samples[j], 0)] +
                                bench.noise * random.normal());
            record.traces.push_back({i, j, samples});
          }
      return record;
    }

    /// From its middle's x and depth, its length and its tilt. The bow is a share of the length.
    std::vector<Arc>
    bowed_crack(const std::vector<double> &p, const double bow)
    {
      return {arc_of(ArcKind::crack, [&](const double t) {
        return Planar(p[0], -p[1]) + std::polar(p[2], p[3]) * Planar(t / 2, bow * (1 - t * t));
      })};
    }

    std::vector<Arc>
    straight_crack(const std::vector<double> &p)
    {
      const Planar middle(p[0], -p[1]), half = std::polar(1., p[3]) * p[2] / 2.;
      return {Arc::segment(ArcKind::crack, as_point(middle - half), as_point(middle + half))};
    }

    const std::vector<double> true_crack{0.6, 7, 3, 0.4}, first_guess{0.3, 6.8, 2.5, 0.3};

    void
    expect_truth(const ShapeFit            &fit,
                 const std::vector<double> &truth,
                 const double               largest_deviation)
    {
      EXPECT_TRUE(fit.converged) << fit.obstacle;
      for (Index k = 0; k < truth.size(); ++k)
        {
          EXPECT_NEAR(fit.parameters[k], truth[k], 3 * fit.standard_deviations[k]) << k;
          EXPECT_LT(fit.standard_deviations[k], largest_deviation) << k;
        }
    }
  } // namespace

  // doc/fits.md has the figures of 100 draws.
  TEST(ArrayFits, IntervalsHoldTheTruthDespiteGainsSpeedsAndBows)
  {
    const std::vector<Index> draws = seeds(12);
    std::vector<double>      n_held(4), errors(4), deviations(4), widths;
    for (const Index seed : draws)
      {
        Random random(seed);
        Bench  bench{bowed_crack(true_crack, random.uniform(-0.02, 0.02))};
        bench.p_error = random.uniform(-0.01, 0.01);
        bench.s_error = random.uniform(-0.01, 0.01);
        for (double &gain : bench.sending)
          gain += 0.1 * random.normal();
        bench.receiving    = bench.sending;
        ArrayRecord record = capture(bench, random);
        // Every other gate leaves out most of the waves along the surface.
        if (seed % 2 == 0)
          record.gate = {{3.2, 8}};
        const ArrayFit fit = fit_shape(straight_crack, first_guess, book_steel, record, under({}));
        EXPECT_TRUE(fit.converged) << seed << ": " << fit.obstacle;
        for (Index k = 0; k < 4; ++k)
          {
            const double error = fit.parameters[k] - true_crack[k];
            n_held[k] += std::abs(error) < 1.96 * fit.standard_deviations[k] ? 1 : 0;
            errors[k] += internal::square(error);
            deviations[k] += internal::square(fit.standard_deviations[k]);
          }
      }
    for (Index k = 0; k < 4; ++k)
      widths.push_back(std::sqrt(deviations[k] / errors[k]));
    RecordProperty("held", ::testing::PrintToString(n_held));
    RecordProperty("widths", ::testing::PrintToString(widths));
    EXPECT_THAT(
      n_held, ::testing::Each(::testing::Ge(std::floor(0.88 * static_cast<double>(draws.size())))));
    EXPECT_THAT(widths, ::testing::Each(::testing::Le(3)));
  }

  TEST(ArrayFits, FindWeakSilentReversedAndLateElements)
  {
    Random random(1);
    Bench  bench{straight_crack(true_crack)};
    bench.sending      = {1, 0.3, 1, 1.2, -1, 1, 0.9, 1};
    bench.receiving    = {1, 0.3, 1, 1.2, -1, 1, 0, 1};
    bench.late_samples = {1, 0, 2, 1, 1, 3, 0, 0};
    bench.oversampling = 4;
    const ArrayFit fit =
      fit_shape(straight_crack, first_guess, book_steel, capture(bench, random), under({}));
    expect_truth(fit, true_crack, 0.05);
    EXPECT_NEAR(fit.misfit, 1, 0.15);
    const std::vector<double> &received = fit.nuisances.at("receiving_gains").values,
                              &delays   = fit.nuisances.at("delays").values;
    for (Index k = 0; k < probe.n_elements; ++k)
      {
        EXPECT_NEAR(received[k] / received[0], bench.receiving[k], 0.02) << k;
        EXPECT_NEAR(delays[k] - delays[1], bench.late_samples[k] * sample_step / 4, 0.003) << k;
      }
  }

  TEST(ArrayFits, ACrackOnTheBackWallMovesWithIt)
  {
    const auto on_wall = [](const double thickness) {
      return [=](const std::vector<double> &p) {
        return std::vector{
          Arc::segment(ArcKind::crack, {1.5, -thickness}, {1.5, p[0] - thickness})};
      };
    };
    Random random(2);
    Bench  bench{on_wall(6.15)({1.5})};
    bench.surface            = {0, 6.15};
    bench.end_time           = 6;
    FitSettings chosen       = under({0, 6});
    chosen.problem.tolerance = 1e-2;
    const ArrayFit fit = fit_shape(on_wall(6), {1.3}, book_steel, capture(bench, random), chosen);
    expect_truth(fit, {1.5}, 0.05);
    EXPECT_NEAR(fit.nuisances.at("thickness").values[0], 6.15, 0.01);
  }

  TEST(ArrayFits, BoundsHoldTheNuisances)
  {
    Random            random(3);
    Bench             bench{straight_crack(true_crack), 0.01, 0.01};
    const ArrayRecord record = capture(bench, random);
    FitSettings       chosen = under({});
    chosen.gain_bound = chosen.delay_bound = chosen.bow_bound = 0;
    chosen.speed_bound                                        = 0.002;
    std::vector<ShapeFit> seen;
    chosen.observer    = [&](const ShapeFit &fit) { seen.push_back(fit); };
    const ArrayFit fit = fit_shape(straight_crack, first_guess, book_steel, record, chosen);
    EXPECT_TRUE(fit.converged) << fit.obstacle;
    EXPECT_THAT(fit.nuisances, ::testing::ElementsAre(::testing::Key("p_wave_speed"),
                                                      ::testing::Key("s_wave_speed")));
    EXPECT_TRUE(fit.nuisances.at("p_wave_speed").is_at_bound);
    EXPECT_NEAR(fit.nuisances.at("p_wave_speed").values[0], 1.002 * p_speed, 1e-12);
    EXPECT_GT(fit.misfit, 1.25);
    EXPECT_EQ(seen.front().parameters, first_guess);
    EXPECT_GT(seen.size(), 2U);

    chosen.speed_bound = 60;
    EXPECT_REFUSED(fit_shape(straight_crack, first_guess, book_steel, record, chosen),
                   "share of the nominal");
    chosen.gain_bound = -1;
    EXPECT_REFUSED(fit_shape(straight_crack, first_guess, book_steel, record, chosen),
                   "gain bound");
  }
} // namespace arcwave::testing
