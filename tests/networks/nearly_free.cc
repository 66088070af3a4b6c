// What can move almost freely magnifies rounding, but few results feel that motion.

#include "support/problems.h"

#include <gtest/gtest.h>

namespace arcwave::testing
{
  namespace
  {
    using Polylines = std::vector<std::vector<Planar>>;
    using Storage   = ScatteringProblem::Storage;

    /// A square that hangs on one corner.
    Polylines
    ligament(const double width)
    {
      return {{{0, width}, {0, 1}, {1, 1}, {1, 0}, {-0.5, 0}}};
    }

    Polylines
    sliver(const double angle)
    {
      return {{0, 1}, {0, std::polar(0.9, angle)}};
    }

    enum class Drive
    {
      tension,
      wave,
      force_in_the_square
    };

    Load
    load_of(const Drive drive, const Planar turn)
    {
      const Planar along = turn * std::polar(1., 0.4);
      if (drive == Drive::wave)
        return Load::plane_wave(Wave::P, std::arg(along));
      if (drive == Drive::force_in_the_square)
        return Load::point_force(as_point(turn * Planar(0.6, 0.7)), as_point(along));
      return Load::remote_stress(dealii::SymmetricTensor<2, 2>(
        {along.real() * along.real(), along.imag() * along.imag(), along.real() * along.imag()}));
    }

    Solution
    solve(Polylines     cracks,
          const Drive   drive,
          const double  tolerance,
          const Planar  turn    = 1,
          const Storage storage = Storage::automatic)
    {
      for (std::vector<Planar> &corners : cracks)
        for (Planar &corner : corners)
          corner *= turn;
      auto data    = settings(tolerance);
      data.storage = storage;
      return ScatteringProblem(as_cracks(cracks), Material(2, 1.3, 0.9),
                               drive == Drive::wave ? 1.2 : 0, data)
        .solve(load_of(drive, turn));
    }

    /// Against a rotated copy, which has other rounding errors.
    double
    error_of(const Solution  &solution,
             const Polylines &cracks,
             const Drive      drive,
             const double     tolerance)
    {
      return relative_error(
        intensity_factors(solution),
        intensity_factors(solve(cracks, drive, tolerance / 3, std::polar(1., 0.7))));
    }

    void
    expect_met(const Polylines &cracks, const Drive drive, const double tolerance)
    {
      const Solution solution = solve(cracks, drive, tolerance);
      EXPECT_TRUE(solution.converged()) << solution.error_estimate();
      EXPECT_LE(error_of(solution, cracks, drive, tolerance), tolerance);
    }

    TEST(NearlyFree, ABlockOnALigamentMeetsTheTolerance)
    {
      expect_met(ligament(1e-3), Drive::tension, 1e-7);
      expect_met(ligament(1e-5), Drive::tension, 1e-3);
      // Here rounding turns the block by more than the tolerance, which the tips do not feel.
      EXPECT_LE(
        error_of(solve(ligament(1e-5), Drive::tension, 1e-4), ligament(1e-5), Drive::tension, 1e-4),
        1e-4);
      expect_met(ligament(1e-6), Drive::wave, 1e-8);
      expect_met(ligament(1e-3), Drive::force_in_the_square, 1e-6);
    }

    TEST(NearlyFree, ASliverMeetsTheTolerance)
    {
      expect_met(sliver(0.02), Drive::tension, 1e-6);
      expect_met(sliver(5e-3), Drive::tension, 1e-3);
    }

    TEST(NearlyFree, ParallelCracksThatOverlapTakeFewUnknowns)
    {
      for (const double gap : {1e-2, 1e-3})
        {
          const Polylines cracks{{-1, 1}, {{-0.5, gap}, {1.5, gap}}};
          expect_met(cracks, Drive::tension, 1e-3);
          EXPECT_LT(solve(cracks, Drive::tension, 1e-3).degrees()[0], 300U) << gap;
        }
    }

    TEST(NearlyFree, RoundingInASliversOpeningIsReportedAndSparesTheTips)
    {
      for (const auto &[angle, tolerance] : {std::pair(0.02, 1e-8), {1e-3, 1e-4}})
        {
          const Solution solution = solve(sliver(angle), Drive::tension, tolerance);
          EXPECT_FALSE(solution.converged());
          EXPECT_EQ(solution.uncertain_openings(), (std::vector{0U, 1U}));
          EXPECT_LE(error_of(solution, sliver(angle), Drive::tension, tolerance), tolerance);
        }
    }

    TEST(NearlyFree, ASliverBelowRoundingIsReportedWithItsArcs)
    {
      // The bending of this sliver has less energy than rounding has. Without it,
      // the two cracks are one.
      const auto beside = [&](Polylines cracks) {
        cracks.insert(cracks.begin(), std::vector<Planar>{{-1, 1}, {-0.5, 1.2}, {0, 1}});
        return solve(cracks, Drive::tension, 1e-3, 1, Storage::hierarchical);
      };
      const std::vector<Planar> line{-1, 2};
      const Solution doubled = beside({line, {0, {0.5, 1e-4}, 1}}), single = beside({line});
      EXPECT_LE(relative_error(intensity_factors(doubled), intensity_factors(single)), 1e-3);
      EXPECT_FALSE(doubled.converged());
      EXPECT_EQ(doubled.uncertain_openings(), (std::vector{1U, 2U}));
      EXPECT_TRUE(single.uncertain_openings().empty());
    }

    TEST(NearlyFree, TheEstimateCountsWhatCompressionDoesToAHinge)
    {
      const Solution held =
        solve(ligament(0.01), Drive::force_in_the_square, 1e-3, 1, Storage::hierarchical);
      EXPECT_TRUE(held.converged());
      EXPECT_LE(
        relative_error(intensity_factors(held),
                       intensity_factors(solve(ligament(0.01), Drive::force_in_the_square, 1e-6))),
        held.error_estimate());
    }

    TEST(NearlyFree, ASumOfEarlierLoadsNeedsNoIterations)
    {
      auto data    = settings(1e-6);
      data.storage = Storage::hierarchical;
      const std::vector arcs{
        Arc::polyline(ArcKind::crack, {{0, 0.1}, {0, 1}, {1, 1}, {1, 0}, {-0.5, 0}})};
      const Material    material(2, 1.3, 0.9);
      ScatteringProblem problem(arcs, material, 0, data);
      problem.solve({load_of(Drive::tension, 1), load_of(Drive::tension, {0, 1}),
                     load_of(Drive::tension, std::polar(1., 0.7))});
      const Load     sum    = load_of(Drive::tension, std::polar(1., 0.3));
      const Solution reused = problem.solve(sum);
      EXPECT_EQ(reused.n_iterations(), 0U);
      EXPECT_LE(relative_error(intensity_factors(reused),
                               intensity_factors(
                                 ScatteringProblem(arcs, material, 0, settings(1e-8)).solve(sum))),
                1e-6);
    }

    TEST(NearlyFree, RoundingThatResultsFeelIsReported)
    {
      for (const Drive drive : {Drive::tension, Drive::force_in_the_square})
        {
          const Solution solution = solve(ligament(1e-5), drive, 1e-8);
          EXPECT_FALSE(solution.converged());
          EXPECT_LE(error_of(solution, ligament(1e-5), drive, 1e-8),
                    10 * solution.error_estimate());
        }
    }
  } // namespace
} // namespace arcwave::testing
