// Fits to readings: their intervals, and what they say when they are in trouble.

#include "support/draws.h"
#include "support/errors.h"
#include "support/solids.h"

#include <arcwave/shape_fit.h>

namespace arcwave::testing
{
  namespace
  {
    using Values = std::vector<double>;
    using Arcs   = std::vector<Arc>;
    using Data   = std::vector<Measurement>;

    Arcs
    parabola(const Values &p)
    {
      return {arc_of(ArcKind::crack, [&](const double t) {
        return Planar(p[0] + p[2] * t, p[1] + p[3] * t + p[4] * t * t);
      })};
    }

    Arcs
    line(const Values &p)
    {
      return {Arc::segment(ArcKind::crack, {-p[0], 0}, {p[0], 0})};
    }

    /// What two waves from below send back downwards.
    Data
    echoes_of(const Arcs &arcs, const Values &omegas)
    {
      Measurement one;
      one.loads = {Load::plane_wave(Wave::P, pi / 3), Load::plane_wave(Wave::P, 2.3)};
      for (int k = 0; k < 12; ++k)
        for (const Wave wave : {Wave::P, Wave::S})
          one.readings.push_back(Reading::far_field(wave, pi + k * pi / 12));
      Data data;
      for (const double omega : omegas)
        {
          one.omega = omega;
          one.values =
            take_readings(ScatteringProblem(arcs, solid, omega).solve(one.loads), one.readings);
          data.push_back(one);
        }
      return data;
    }

    Data
    with_noise(Data data, const double level, const Index seed)
    {
      Random random(seed);
      for (Measurement &one : data)
        for (std::vector<Complex> &row : one.values)
          for (Complex &value : row)
            {
              const double real = random.normal();
              value += level * Complex(real, random.normal());
            }
      return data;
    }

    FitSettings
    with_level(const std::optional<double> noise_level)
    {
      return {settings(1e-5), noise_level};
    }
  } // namespace

  TEST(Fits, IntervalsHoldTheTruthAsOftenAsTheySay)
  {
    const Values     truth{0.3, -0.2, 0.9, 0.25, 0.3};
    const Data       exact = echoes_of(parabola(truth), {1, 2, 4, 8});
    std::vector<int> n_held(truth.size());
    for (Index draw = 0; draw < 100; ++draw)
      {
        // The solid is known, and every other fit must find the noise level itself.
        FitSettings chosen        = with_level(0.02);
        chosen.has_exact_material = true;
        if (draw % 2 == 1)
          {
            chosen.noise_level.reset();
            chosen.speed_bound = 0;
          }
        const ReadingFit fit = fit_shape(parabola, {0, 0, 0.5, 0, 0}, solid,
                                         with_noise(exact, 0.02, seeds(1)[0] + draw), chosen);
        ASSERT_TRUE(fit.converged && fit.explains_data && fit.undetermined.empty()) << draw;
        EXPECT_NEAR(fit.noise_level * fit.misfit, 0.02, 0.004);
        for (Index k = 0; k < truth.size(); ++k)
          n_held[k] +=
            std::abs(fit.parameters[k] - truth[k]) < 1.96 * fit.standard_deviations[k] ? 1 : 0;
      }
    RecordProperty("held", ::testing::PrintToString(n_held));
    EXPECT_THAT(n_held, ::testing::Each(::testing::AllOf(::testing::Ge(88), ::testing::Le(99))));
  }

  TEST(Fits, FindTheScaleAndTheSpeedsOfATable)
  {
    // The far field fixes the size in wavelengths, so the size is as unsure as the speed.
    const Values   truth{0.3, -0.2, 0.9, 0.25, 0.3};
    const Material other(2.1, 0.99, 1);
    for (const Complex scale : {Complex(-3e5, 4e5), Complex(1e-4, -2e-4), Complex(1.1)})
      {
        Data data = with_noise(echoes_of(parabola(truth), {1, 2, 4, 8}), 1e-3, 1);
        for (Measurement &one : data)
          for (std::vector<Complex> &row : one.values)
            for (Complex &value : row)
              value *= scale;
        const ReadingFit fit =
          fit_shape(parabola, {0, 0, 0.5, 0, 0}, other, data, with_level(1e-3 * std::abs(scale)));
        EXPECT_TRUE(fit.converged && fit.explains_data) << scale << fit.obstacle;
        for (Index k = 0; k < truth.size(); ++k)
          EXPECT_NEAR(fit.parameters[k], truth[k], 2 * fit.standard_deviations[k]) << scale;
        EXPECT_NEAR(fit.standard_deviations[2], 0.009, 0.004) << scale;
        const Values &found = fit.nuisances.at("scale").values;
        EXPECT_LT(std::abs(Complex(found[0], found[1]) / scale - 1.), 0.02) << scale;
        EXPECT_NEAR(fit.nuisances.at("p_wave_speed").values[0] /
                      fit.nuisances.at("s_wave_speed").values[0],
                    2, 1e-3);
      }
  }

  TEST(Fits, DeviationsAllowForCorrelatedErrors)
  {
    // Each frequency has a phase error of its own, which no number of angles averages away.
    const Values truth{0.3, -0.2, 0.9, 0.25, 0.3};
    const Data   exact  = echoes_of(parabola(truth), {1, 2, 3, 4, 5, 6});
    int          n_held = 0;
    for (Index seed = 1; seed <= 10; ++seed)
      {
        Random random(seed);
        Data   data = with_noise(exact, 1e-3, seed);
        for (Measurement &one : data)
          {
            const Complex error = std::polar(1., 0.05 * random.normal());
            for (std::vector<Complex> &row : one.values)
              for (Complex &value : row)
                value *= error;
          }
        FitSettings chosen   = with_level(1e-3);
        chosen.speed_bound   = 0;
        const ReadingFit fit = fit_shape(parabola, truth, solid, data, chosen);
        EXPECT_GT(fit.misfit, 3);
        n_held +=
          std::abs(fit.parameters[1] - truth[1]) < 1.96 * fit.standard_deviations[1] ? 1 : 0;
      }
    EXPECT_GE(n_held, 8);
  }

  TEST(Fits, HaveNoMisfitWithoutANoiseLevel)
  {
    Data few = with_noise(echoes_of(line({1}), {2}), 0.01, 1);
    few[0].loads.pop_back();
    few[0].values.pop_back();
    few[0].readings.erase(few[0].readings.begin() + 12, few[0].readings.end());
    few[0].values[0].resize(12);
    const ReadingFit fit = fit_shape(line, {0.8}, solid, few, with_level({}));
    EXPECT_TRUE(std::isnan(fit.misfit));
    EXPECT_NEAR(fit.noise_level, 0.01, 0.004);
  }

  TEST(Fits, ExactDataGiveTheTruthInAnyUnits)
  {
    const Values truth{0.3, -0.2, 0.9, 0.25, 0.3}, units{1e-6, 1e4, 1, 1e-3, 1e9};
    const auto   in_units = [&](Values p) {
      std::transform(p.begin(), p.end(), units.begin(), p.begin(), std::divides<>());
      return parabola(p);
    };
    Data data            = echoes_of(parabola(truth), {8, 1, 3});
    data[1].values[0][5] = std::nan("");
    const ReadingFit fit =
      fit_shape(in_units, {0, 0, 0.5, 0, 0}, solid, data, {settings(1e-8), {}});
    EXPECT_TRUE(fit.converged) << fit.obstacle;
    for (Index k = 0; k < truth.size(); ++k)
      EXPECT_NEAR(fit.parameters[k] / units[k], truth[k], 1e-7);
    EXPECT_LT(relative_error(fit.values[0][1], data[0].values[1]), 1e-6);
  }

  TEST(Fits, AnInvalidShapeShortensTheStep)
  {
    // The crack must end just short of a rigid arc, through which the first steps would take it.
    int        n_crossings = 0;
    const auto shape       = [&](const Values &p) {
      n_crossings += p[0] > 1 ? 1 : 0;
      return Arcs{Arc::segment(ArcKind::crack, {-1, 0}, {std::pow(p[0], 5), 0}),
                  Arc::segment(ArcKind::rigid, {1, -0.3}, {1, 0.3})};
    };
    const ReadingFit fit = fit_shape(
      shape, {0.6}, solid, with_noise(echoes_of(shape({0.98}), {0.5}), 1e-4, 1), with_level(1e-4));
    EXPECT_GT(n_crossings, 0);
    EXPECT_TRUE(fit.converged) << fit.obstacle;
    EXPECT_NEAR(fit.parameters[0], 0.98, 4 * fit.standard_deviations[0]);
  }

  TEST(Fits, LeaveAMinimumThatIsAPeriodOff)
  {
    // The far tip of a crack that the waves graze has weak echoes, and a minimum in each period.
    const auto shape = [](const Values &p) {
      return Arcs{Arc::segment(ArcKind::crack, {0, 0}, {0.3 * p[0], p[0]})};
    };
    const Data exact = echoes_of(shape({3}), {6, 6.5, 7, 7.5});
    for (const double start : {1.9, 2.4, 3.7})
      {
        const ReadingFit fit =
          fit_shape(shape, {start}, solid, with_noise(exact, 0.1, 1), with_level(0.1));
        EXPECT_NEAR(fit.parameters[0], 3, 4 * fit.standard_deviations[0]) << start;
      }
  }

  TEST(Fits, SayWhatStoppedThem)
  {
    const Data data    = with_noise(echoes_of(line({1}), {1}), 1e-3, 1);
    const auto limited = [](const Values &p) {
      if (p[0] > 0.8)
        throw ExcInvalidInput("too long");
      return line(p);
    };
    const ReadingFit blocked = fit_shape(limited, {0.5}, solid, data, with_level(1e-3));
    EXPECT_FALSE(blocked.converged);
    EXPECT_THAT(blocked.obstacle, ::testing::HasSubstr("a trial shape was invalid"));
    EXPECT_NEAR(blocked.parameters[0], 0.8, 0.02);

    const ReadingFit hurried = fit_shape(line, {0.3}, solid, data, {settings(1e-5), 1e-3, 1});
    EXPECT_FALSE(hurried.converged);
    EXPECT_THAT(hurried.obstacle, ::testing::HasSubstr("not at rest"));
  }

  TEST(Fits, NoticeAModelThatLacksSomething)
  {
    const Data       data = with_noise(echoes_of(parabola({0, 0, 1, 0, 0.3}), {1, 2}), 1e-3, 1);
    const ReadingFit fit  = fit_shape(line, {0.8}, solid, data, with_level(1e-3));
    EXPECT_TRUE(fit.converged);
    EXPECT_FALSE(fit.explains_data);
    EXPECT_GT(fit.misfit, 10);
    EXPECT_TRUE(
      fit_shape(line, {0.8}, solid, with_noise(data, 1, 2), with_level({})).noise_is_doubtful);
  }

  TEST(Fits, JudgeProbesByWhatTheArcsAdd)
  {
    Measurement one{1, {Load::plane_wave(Wave::P, 1)}, {}, {}};
    for (int k = 0; k < 6; ++k)
      one.readings.push_back(Reading::displacement(as_point(std::polar(9., 1. * k)), k % 2));
    one.values =
      take_readings(ScatteringProblem(line({0.3}), solid, 1).solve(one.loads), one.readings);
    EXPECT_TRUE(
      fit_shape(line, {0.3}, solid, with_noise({one}, 0.03, 1), with_level({})).noise_is_doubtful);
  }

  TEST(Fits, NameWhatTheDataDoNotDetermine)
  {
    // Only the sum of the first two counts, and the fourth has no effect.
    const auto       shape = [](const Values &p) { return parabola({0, p[2], p[0] + p[1], 0, 0}); };
    const ReadingFit fit =
      fit_shape(shape, {0.4, 0.4, 0.1, 5}, solid, with_noise(echoes_of(line({1}), {2}), 1e-3, 1),
                with_level(1e-3));
    EXPECT_TRUE(fit.converged) << fit.obstacle;
    EXPECT_THAT(fit.undetermined, ::testing::ElementsAre(0, 1, 3));
    EXPECT_NEAR(fit.parameters[0] + fit.parameters[1], 1, 1e-3);
    EXPECT_NEAR(fit.parameters[2], 0, 4 * fit.standard_deviations[2]);
    EXPECT_EQ(fit.parameters[3], 5);
  }

  TEST(Fits, RefuseDataThatAreNone)
  {
    const Data good    = echoes_of(line({1}), {1});
    const auto changed = [&](const std::function<void(Measurement &)> &change) {
      Data data = good;
      change(data[0]);
      return fit_shape(line, {0.8}, solid, data);
    };
    EXPECT_REFUSED(fit_shape(line, {}, solid, good), "needs a parameter");
    EXPECT_REFUSED(fit_shape(line, {0.8}, solid, good, with_level(0)), "noise level");
    EXPECT_REFUSED(fit_shape(line, {0.8}, solid, Data()), "too few for 1 parameters");
    EXPECT_REFUSED(changed([](Measurement &one) { one.values.pop_back(); }), "for each load a row");
    EXPECT_REFUSED(changed([](Measurement &one) { one.values[1].pop_back(); }),
                   "for each load a row");
    EXPECT_REFUSED(changed([](Measurement &one) { one.values[0][0] = HUGE_VAL; }),
                   "infinite value");
    EXPECT_REFUSED(changed([](Measurement &one) { one.omega = -1; }), "has the frequency -1");
  }
} // namespace arcwave::testing
