#include "physics/common.h"

namespace arcwave::testing
{
  namespace
  {
    using Trace  = std::vector<double>;
    using Traces = PulseProblem::Traces;

    std::vector<double>
    up_to(const double end, const double step)
    {
      std::vector<double> times;
      for (int k = 0; k * step <= end * (1 + 1e-12); ++k)
        times.push_back(k * step);
      return times;
    }

    /// The largest difference over the times that both have, relative to the largest value of b.
    double
    distance(const Traces &a, const Traces &b)
    {
      double gap = 0, size = 0;
      for (Index p = 0; p < a.displacements.size(); ++p)
        for (Index k = 0; k < a.displacements[p].size(); ++k)
          for (Index i = 0; i < a.displacements[p][k].size(); ++i)
            {
              const double difference =
                std::abs(a.displacements[p][k][i] - b.displacements[p][k][i]);
              gap  = difference <= gap ? gap : difference;
              size = std::max(
                {size, std::abs(b.displacements[p][k][i]), std::abs(b.scattered[p][k][i])});
            }
      return gap / size;
    }

    /// A Gaussian has a mean, which brings out the logarithms at frequency 0.
    Signal
    sampled_gaussian()
    {
      std::vector<double> values;
      for (const double time : up_to(8, 0.1))
        values.push_back(std::exp(-2.25 * (time - 4) * (time - 4)));
      return Signal::sampled(0, 0.1, values);
    }

    TEST(Signal, SpectraAreTheTransformsOfTheValues)
    {
      for (const Signal &signal :
           {Signal::ricker(0.5, 4), Signal::tone_burst(1, 3, 2), sampled_gaussian()})
        for (const Planar omega : {Planar(0), Planar(3), Planar(7, 0.2)})
          {
            Planar sum;
            for (int k = -1000; k <= 1000; ++k)
              sum += 0.02 * signal.value(0.02 * k) * std::exp(Planar(0, 0.02 * k) * omega);
            EXPECT_LT(std::abs(signal.spectrum(omega) - sum), 1e-13);
          }
      EXPECT_NEAR(sampled_gaussian().value(4.25), std::exp(-2.25 / 16), 1e-13);
      EXPECT_NEAR(Signal::tone_burst(2, 4, 1).value(1.5), 0.5, 1e-14);
    }

    TEST(Signal, RejectsBadSamples)
    {
      std::vector<double> coarse;
      for (const double time : up_to(8, 0.25))
        coarse.push_back(Signal::ricker(1, 4).value(time));
      EXPECT_REFUSED(Signal::sampled(0, 0.25, coarse), "too coarsely");
      EXPECT_REFUSED(Signal::sampled(0, 1, {1}), "too coarsely");
      EXPECT_REFUSED(Signal::sampled(0, 1, {0, 0, 0}), "largest value");
      EXPECT_REFUSED(Signal::sampled(0, 1, {0, NAN}), "finite");
      EXPECT_REFUSED(Signal::ricker(0, 1), "frequency");
    }

    // A P wave along a straight crack in a solid with lambda = 0 is not scattered.
    TEST(Pulse, IncidentWaveIsTheSignal)
    {
      const auto times = up_to(8, 0.05);
      for (const Signal &signal :
           {Signal::ricker(0.5, 4), Signal::tone_burst(1, 3, 2), sampled_gaussian()})
        {
          const Traces traces =
            PulseProblem({crack({-0.1, 1}, {0.1, 1})}, {0, 2, 1}, signal,
                         {Load::plane_wave(Wave::P, 0)}, {{-3, 0}, {5, 2}}, 8, settings(1e-10))
              .solve(times)[0];
          EXPECT_TRUE(traces.converged) << traces.error_estimate;
          for (Index i = 0; i < times.size(); ++i)
            {
              ASSERT_NEAR(traces.displacements[0][0][i], signal.value(times[i] + 1.5), 1e-10);
              ASSERT_NEAR(traces.displacements[1][0][i], signal.value(times[i] - 2.5), 1e-10);
            }
        }
    }

    // In time, the field of a line force is the integral of f(t - r cosh(s) / c) / (2 pi mu) over
    // s. Its tail falls as 1 / t only.
    TEST(Pulse, LineForceHasItsLongTail)
    {
      const Signal signal = sampled_gaussian();
      const auto   times  = up_to(15, 0.5);
      const Traces traces = PulseProblem({crack({1, 0}, {1.5, 0})}, {3, 4, 1}, signal,
                                         {Load::anti_plane_force({0, 0}, 1)}, {{0, 3}}, 15,
                                         settings(1e-9, Polarization::anti_plane))
                              .solve(times)[0];
      EXPECT_TRUE(traces.converged) << traces.error_estimate;
      for (Index i = 0; i < times.size(); ++i)
        {
          double exact = 0;
          for (int k = -1000; k <= 1000; ++k)
            exact += 0.002 * signal.value(times[i] - 1.5 * std::cosh(0.004 * k)) / (8 * pi);
          EXPECT_NEAR(traces.displacements[0][0][i], exact, 3e-11);
        }
      EXPECT_GT(traces.displacements[0][0].back(), 3e-3);
    }

    TEST(Pulse, IsCausal)
    {
      const auto times = up_to(9, 0.05);
      const auto all =
        PulseProblem({wavy(ArcKind::crack), Arc::segment(ArcKind::rigid, {-1, -1}, {0, -1})}, solid,
                     Signal::ricker(0.8, 2.5),
                     {Load::point_force({1, 4}, Point(1, 2)), Load::plane_wave(Wave::S, -pi / 2)},
                     {{1, -4}}, 9, settings(1e-7))
          .solve(times);
      // The wavelet is below 1e-9 until the time 0.5.
      for (const auto &[traces, arrival] :
           {std::pair(all[0], 0.5 + 4.), std::pair(all[1], 0.5 + 1.6)})
        {
          double before = 0, after = 0;
          for (const Trace &trace : traces.displacements[0])
            for (Index i = 0; i < times.size(); ++i)
              {
                double &largest = times[i] <= arrival ? before : after;
                largest         = std::max(largest, std::abs(trace[i]));
              }
          EXPECT_LT(before, 1e-7 * after);
          EXPECT_TRUE(traces.converged) << traces.error_estimate;
        }
    }

    TEST(Pulse, TipEchoesArriveAtTheRayTimes)
    {
      const Point  probe(-4, 4.5);
      const double delay = 2;
      const auto   times = up_to(7, 0.002);
      const Traces traces =
        PulseProblem({crack({-1, 0}, {1, 0})}, solid, Signal::tone_burst(4, 3, delay),
                     {Load::plane_wave(Wave::P, -pi / 4)}, {probe}, 7, settings(1e-3))
          .solve(times)[0];
      for (const double x : {-1., 1.})
        {
          // Diffraction shifts the phase, so the echo is timed by the centre of its energy.
          const double ray    = delay + (x * std::cos(pi / 4) + probe.distance({x, 0})) / 2;
          double       energy = 0, moment = 0;
          for (Index i = 0; i < times.size(); ++i)
            if (std::abs(times[i] - ray) < 0.6)
              {
                const double u = (Point(traces.scattered[0][0][i], traces.scattered[0][1][i])) *
                                 (probe - Point(x, 0));
                energy += u * u;
                moment += u * u * times[i];
              }
          EXPECT_GT(energy, 1e-3);
          EXPECT_NEAR(moment / energy, ray, 0.02);
        }
    }

    struct Scenario
    {
      const char        *name;
      std::vector<Arc>   arcs;
      Material           material;
      Signal             signal;
      Load               load;
      std::vector<Point> points;
      Polarization       polarization = Polarization::in_plane;

      Traces
      run(const double tolerance, const double end) const
      {
        return PulseProblem(arcs, material, signal, {load}, points, end,
                            settings(tolerance, polarization))
          .solve(up_to(end, 0.1))[0];
      }
    };

    // The reference runs longer, so it shares no frequency with the others.
    TEST(Pulse, ErrorsStayWithinTheEstimate)
    {
      const Signal ricker = Signal::ricker(0.4, 4);
      const Arc    cavity = Arc::from_formulas(ArcKind::crack, "cos(2.9*t)", "sin(2.9*t)");
      for (const Scenario &scenario :
           std::vector<Scenario>{{"ringing cavity",
                                  {cavity},
                                  solid,
                                  ricker,
                                  Load::anti_plane_force({0.2, 0.1}, 1),
                                  {{-0.3, 0.4}},
                                  Polarization::anti_plane},
                                 {"ringing strip",
                                  {crack({-1, 0}, {1, 0}), crack({-1, 0.4}, {1, 0.4})},
                                  solid,
                                  ricker,
                                  Load::plane_wave(Wave::P, 1.2),
                                  {{0.1, 0.2}}},
                                 {"rigid arc",
                                  {wavy(ArcKind::rigid)},
                                  solid,
                                  sampled_gaussian(),
                                  Load::plane_wave(Wave::S, 1),
                                  {{0, 1}}},
                                 {"distant force",
                                  {crack({-1, 0}, {1, 0})},
                                  solid,
                                  sampled_gaussian(),
                                  Load::point_force({0, 8}, Point(1, 1)),
                                  {{3, -1}}},
                                 {"pressure with loss",
                                  {crack({-1, 0}, {1, 0})},
                                  {2, 1, 1, 0.3},
                                  ricker,
                                  Load::face_pressure(1),
                                  {{2, 3}}}})
        {
          const Traces reference = scenario.run(1e-9, 12);
          for (const double tolerance : {1e-2, 1e-7})
            {
              const Traces traces = scenario.run(tolerance, 10);
              EXPECT_LT(distance(traces, reference), traces.error_estimate) << scenario.name;
              EXPECT_TRUE(traces.converged) << scenario.name << " at " << tolerance;
            }
        }
    }

    // With loss nothing rings, and a plain sum over real frequencies is an independent check.
    TEST(Pulse, LossyTracesMatchASumOverRealFrequencies)
    {
      const std::vector<Arc> arcs{crack({-1, 0}, {1, 0})};
      const Material         lossy(2, 1, 1, 0.2);
      const Signal           signal = Signal::tone_burst(0.5, 4, 3);
      const std::vector      loads{Load::plane_wave(Wave::S, 1),
                              Load::point_force({0, -1}, Point(1, 2))};
      const auto             times = up_to(8, 1);
      const auto             traces =
        PulseProblem(arcs, lossy, signal, loads, {{-2, 1}}, 8, settings(1e-7)).solve(times);

      std::vector<Trace> sums(2, Trace(times.size()));
      for (double omega = 0.05; omega < 6.5; omega += 0.1)
        for (Index load = 0; load < 2; ++load)
          {
            const Planar u = ScatteringProblem(arcs, lossy, omega)
                               .solve(loads[load])
                               .displacements({{-2, 1}})[0][1];
            for (Index i = 0; i < times.size(); ++i)
              sums[load][i] +=
                (u * signal.spectrum(omega) * std::polar(0.1 / pi, -omega * times[i])).real();
          }
      for (Index load = 0; load < 2; ++load)
        EXPECT_THAT(traces[load].displacements[0][1],
                    ::testing::Pointwise(::testing::DoubleNear(1e-7), sums[load]));
    }

    TEST(Pulse, FarOriginsAndLateSignalsChangeNothing)
    {
      const auto run = [](const double shift, const double wait) {
        std::vector<double> times = up_to(8, 0.25);
        for (double &time : times)
          time += wait;
        return PulseProblem({crack({shift, -1}, {shift + 0.5, 1})}, solid,
                            Signal::ricker(0.4, 3 + wait - shift / 2),
                            {Load::plane_wave(Wave::P, 0)}, {{shift - 1, 1}}, times.back(),
                            settings(1e-7))
          .solve(times)[0];
      };
      const Traces plain = run(0, 0);
      for (const auto &[shift, wait] : {std::pair(300., 0.), {-300., 0.}, {0., 1e5}})
        EXPECT_LT(distance(run(shift, wait), plain), 1e-7);
    }

    TEST(Pulse, TracesMayEndBeforeAnythingArrives)
    {
      for (const double distance : {30., 1e3, 1e5})
        {
          const Traces traces =
            PulseProblem({crack({distance, 0}, {distance, 1})}, solid, Signal::ricker(0.4, 3),
                         {Load::plane_wave(Wave::P, 0)}, {{0, 0}}, 6, settings(1e-6))
              .solve(up_to(6, 1))[0];
          EXPECT_THAT(traces.scattered[0][0], ::testing::Each(::testing::DoubleNear(0, 1e-6)));
          EXPECT_NEAR(traces.displacements[0][0][3], 1, 1e-6);
          EXPECT_TRUE(traces.converged) << distance << ": " << traces.error_estimate;
        }
    }

    TEST(Pulse, SaysWhenTheDegreeIsTooLow)
    {
      const auto run = [](const std::vector<unsigned int> &degrees) {
        auto data    = settings(1e-6);
        data.degrees = degrees;
        return PulseProblem({crack({3, 0}, {3.1, 0}), wavy(ArcKind::crack)}, solid,
                            Signal::ricker(0.5, 3), {Load::plane_wave(Wave::S, 1)}, {{0, 0.3}}, 6,
                            data)
          .solve(up_to(6, 0.1))[0];
      };
      const Traces coarse = run({7});
      EXPECT_FALSE(coarse.converged);
      EXPECT_EQ(coarse.worst_arc, 1);
      EXPECT_LT(distance(coarse, run({})), coarse.error_estimate);
    }

    TEST(Pulse, RejectsWhatHasNoMeaning)
    {
      const auto run = [](const Load &load, const double end, const double time) {
        PulseProblem({crack({0, 0}, {1, 0})}, solid, Signal::ricker(1, 2), {load}, {{0, 1}}, end)
          .solve({time});
      };
      const Load wave = Load::plane_wave(Wave::P, 1);
      EXPECT_REFUSED(run(wave, 5, 6), "after the end time");
      EXPECT_REFUSED(run(wave, 1e7, 1), "too long");
      EXPECT_REFUSED(run(Load::remote_stress({}), 5, 1), "static");
      EXPECT_REFUSED(run(Load::plane_wave(Wave::SH, 1), 5, 1), "anti_plane");
    }
  } // namespace
} // namespace arcwave::testing
