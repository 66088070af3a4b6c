// Arrays, and pulses under a surface.

#include "support/solids.h"
#include "surfaces/common.h"

#include <arcwave/array_scan.h>

#include <boost/math/quadrature/gauss.hpp>
#include <gtest/gtest.h>

namespace arcwave::testing
{
  namespace
  {

    std::vector<double>
    even_times(const double step, const double end)
    {
      std::vector<double> times;
      for (int k = 0; k * step <= end; ++k)
        times.push_back(k * step);
      return times;
    }

    /// The centre of the energy within a time of `expected`, less that time. A pulse of any phase
    /// has it at its own centre.
    double
    lateness(const std::vector<double> &times,
             const std::vector<double> &trace,
             const double               expected,
             const double               within)
    {
      double energy = 0, moment = 0;
      for (Index k = 0; k < times.size(); ++k)
        if (std::abs(times[k] - expected) < within)
          {
            energy += trace[k] * trace[k];
            moment += trace[k] * trace[k] * (times[k] - expected);
          }
      return moment / energy;
    }

    TEST(Array, ElementsReceiveTheirMeanDisplacement)
    {
      const TransducerArray array{3, 0.6, 0.4, 0.9};
      const auto           &gauss = boost::math::quadrature::gauss<double, 20>::abscissa();
      Points                under_last;
      for (const double t : gauss)
        for (const double side : {-1, 1})
          under_last.emplace_back(array.position(2) + side * t * array.width / 2, 0);

      for (const Surface &surface : {Surface{}, {0, 1.2}})
        {
          // The first element lies across the mouth.
          ScatteringProblem   problem({crack({{0.2, 0}, {0.5, -0.6}})}, Material(2, 1, 1, 0.01), 4,
                                      under(surface, 1e-7, Polarization::in_plane, under_last));
          const ArrayMatrices matrices = array_matrices(problem, array);
          const Solution      first    = problem.solve(Load::array_element(array, 0));
          EXPECT_TRUE(matrices.converged);
          for (const auto &[part, matrix] : {std::pair(FieldPart::scattered, &matrices.scattered),
                                             {FieldPart::total, &matrices.total}})
            {
              const auto u = first.displacements(under_last, part);
              Complex    mean;
              for (Index k = 0; k < u.size(); ++k)
                mean -= boost::math::quadrature::gauss<double, 20>::weights()[k / 2] * u[k][1] / 2.;
              EXPECT_LT(std::abs((*matrix)[2][0] / mean - 1.), 1e-6);
            }
          const FieldSample below = first.evaluate({{0.4, 0}}, FieldPart::incident)[0];
          EXPECT_LT(std::abs(below.stress[1][1] * array.width + 1.), 1e-8);
        }
    }

    TEST(Array, TwoElementsThatTouchActAsOne)
    {
      ScatteringProblem   problem({crack({{0.2, -0.3}, {0.5, -0.6}})}, solid, 4, under({}, 1e-9));
      const ArrayMatrices two = array_matrices(problem, {2, 0.3, 0.3, 0}),
                          one = array_matrices(problem, {1, 0, 0.6, 0});
      EXPECT_LT(
        std::abs(
          (two.total[0][0] + two.total[1][1] + 2. * two.total[0][1]) / (4. * one.total[0][0]) - 1.),
        1e-9);
    }

    TEST(SurfacePulse, WavesArriveAtTheirRayTimes)
    {
      constexpr double delay = 3, period = 1;
      const Points     points{{30, 0}, {12, -16}};
      const auto       times  = even_times(period / 16, 38);
      const auto       traces = PulseProblem({crack({{-60, -60}, {-60, -60.2}})}, solid,
                                             Signal::tone_burst(1 / period, 3, delay),
                                             {Load::point_force({0, 0}, as_point({0, 1}))}, points,
                                             times.back(), under({}, 1e-3))
                            .solve(times)[0];
      EXPECT_TRUE(traces.converged);
      const double rayleigh_speed = 1 / solid.rayleigh_wavenumber(1).real();
      EXPECT_NEAR(rayleigh_speed, 0.932526, 1e-6);
      for (const auto &[trace, time] : {std::pair(&traces.displacements[0][0], 30 / 2.),
                                        {&traces.displacements[0][1], 30 / rayleigh_speed},
                                        {&traces.displacements[1][1], 20 / 2.},
                                        {&traces.displacements[1][0], 20.}})
        EXPECT_LT(std::abs(lateness(times, *trace, delay + time, 2)), period / 20) << time;
    }

    TEST(SurfacePulse, RayleighWaveComesBackFromACrack)
    {
      const double speed  = 1 / solid.rayleigh_wavenumber(1).real();
      const Signal signal = Signal::ricker(0.2, 16);
      const auto   times  = even_times(0.1, 30);
      const auto   traces =
        PulseProblem({crack({{0, 0}, {0, -1}})}, solid, signal, {Load::rayleigh_wave(0)}, {{-8, 0}},
                     times.back(), under({}, 1e-2))
          .solve(times)[0];
      for (Index k = 0; k < times.size(); ++k)
        EXPECT_NEAR(traces.displacements[0][1][k] - traces.scattered[0][1][k],
                    signal.value(times[k] + 8 / speed), 1e-2);
      // A part turns back at the mouth, and a part after running to the tip and back.
      const double delay = lateness(times, traces.scattered[0][1], 16 + 8 / speed, 5);
      EXPECT_GT(delay, 0);
      EXPECT_LT(delay, 2 / speed);
    }

    TEST(SurfacePulse, ScanHasTheEchoesOfTheMovedArcs)
    {
      const TransducerArray array{2, 1, 0.5, 0};
      const Signal          signal = Signal::tone_burst(0.3, 3, 5);
      const auto            times  = even_times(0.5, 10);
      const auto            arcs   = [](const Planar shift) {
        return std::vector{
          crack({as_point(shift + Planar(0, -1)), as_point(shift + Planar(0.4, -1.2)),
                 as_point(shift + Planar(0.8, -1.1))})};
      };
      const auto echo = [](const std::vector<PulseProblem::Traces> &traces) {
        return std::vector<Complex>(traces[0].scattered[1][0].begin(),
                                    traces[0].scattered[1][0].end());
      };
      ArrayScan scan(arcs(0), solid, signal, array, times.back(), under({0, 3}, 1e-2));
      scan.solve({}, times);
      // The second place is on the surface, where nothing that was kept serves.
      for (const Planar shift : {Planar(0.7, -0.6), {-0.2, 1}})
        EXPECT_LT(relative_error(echo(scan.solve(as_point(shift), times)),
                                 echo(PulseProblem(arcs(shift), solid, signal, array, times.back(),
                                                   under({0, 3}, 1e-3))
                                        .solve(times))),
                  1e-2);
    }

    TEST(SurfacePulse, PlateIsAHalfPlaneUntilTheBackWallAnswers)
    {
      // The samples have a mean, and so set the plate drifting.
      std::vector<double> push(41);
      for (Index k = 0; k < push.size(); ++k)
        push[k] = std::exp(-std::pow((static_cast<double>(k) - 20) / 4, 2));
      const TransducerArray array{2, 1, 0.5, 0};
      const auto            solve = [&](const Surface &surface, const std::vector<double> &times) {
        const PulseProblem::Traces traces =
          PulseProblem({crack({{0, -0.8}, {0.6, -1}})}, solid, Signal::sampled(0, 0.125, push),
                                  array, times.back(), under(surface, 1e-4))
            .solve(times)[0];
        EXPECT_TRUE(traces.converged);
        return std::vector<Complex>(traces.displacements[1][0].begin(),
                                    traces.displacements[1][0].end());
      };
      const std::vector<Complex> half  = solve({}, even_times(0.25, 5)),
                                 early = solve({0, 4.5}, even_times(0.25, 9));
      EXPECT_LT(relative_error(early, half), 2e-4);
      // A later end has other frequencies, and other copies of the sources.
      EXPECT_LT(relative_error(solve({0, 4.5}, even_times(0.25, 25)), early), 2e-4);
    }
  } // namespace
} // namespace arcwave::testing
