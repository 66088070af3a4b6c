// Networks of hundreds of edges, and what is kept when they change.

#include "support/maps.h"
#include "base/heuristics.h"
#include "solver/access.h"
#include "solver/solver.h"
#include "support/draws.h"
#include "support/problems.h"
#include "support/solids.h"

#include <gtest/gtest.h>

namespace arcwave::testing
{
  namespace
  {
    const Load oblique_stress = Load::remote_stress(dealii::SymmetricTensor<2, 2>({1, 0.5, 0.2}));

    /// Along the cracks, and just beside their corners.
    std::vector<Complex>
    openings_of(const Solution &solution)
    {
      std::vector<Complex> values;
      for (unsigned int arc = 0; arc < solution.arcs().size(); ++arc)
        {
          std::vector<double> places{-0.99, -0.6, -0.1, 0.3, 0.8};
          for (const double corner : solution.arcs()[arc].corners())
            places.insert(places.end(), {corner - 1e-8, corner + 1e-4});
          for (const double t : places)
            values.insert(values.end(), {solution.density(arc, t)[0], solution.density(arc, t)[1]});
        }
      return values;
    }

    void
    expect_within(const double tolerance, const Solution &solution, const Solution &finer)
    {
      EXPECT_TRUE(solution.converged()) << solution.error_estimate();
      EXPECT_LE(relative_error(intensity_factors(solution), intensity_factors(finer)), tolerance);
      EXPECT_LE(relative_error(openings_of(solution), openings_of(finer)), tolerance);
    }

    TEST(Map, OfOver500EdgesAgreesWithAFinerSolve)
    {
      for (const Index seed : seeds(1))
        {
          SCOPED_TRACE(seed);
          const std::vector<Arc> arcs = as_cracks(fracture_map(75, seed));
          ScatteringProblem      problem(arcs, solid, 0, settings(1e-3));
          EXPECT_GT(internal::Access::solver(problem).definition().domain->graph.edges.size(),
                    500U);
          expect_within(1e-3, problem.solve(oblique_stress),
                        ScatteringProblem(arcs, solid, 0, settings(1e-5)).solve(oblique_stress));
        }
    }

    TEST(Map, WithALargeBlockOnAHingeAgreesWithAFinerSolve)
    {
      const std::vector<Arc> arcs = as_cracks(fracture_map(60, 12));
      expect_within(1e-3, ScatteringProblem(arcs, solid, 0, settings(1e-3)).solve(oblique_stress),
                    ScatteringProblem(arcs, solid, 0, settings(1e-5)).solve(oblique_stress));
    }

    TEST(Map, AfterATipHasGrownMostOfTheFactorsAreKept)
    {
      std::vector<Polyline> traces = fracture_map(60, 12);
      ScatteringProblem     first(as_cracks(traces), solid, 0, settings(1e-3));
      const CrackTip        tip = first.solve(oblique_stress).tips()[0];

      Polyline &trace = traces[tip.arc];
      Planar   &end   = tip.t < 0 ? trace.front() : trace.back();
      end += 0.02 * (end - trace[tip.t < 0 ? 1 : trace.size() - 2]);
      ScatteringProblem second(as_cracks(traces), solid, 0, settings(1e-3));
      internal::Solver &solver = internal::Access::solver(second);
      solver.resume(internal::Access::solver(first).cached_operator().value());
      const internal::System &system = solver.system();
      EXPECT_LT(system.preconditioner->factorization().n_renewed_clusters(),
                system.matrix->layer_potentials().partition()->tree.size() / 2);
      expect_within(
        1e-3, second.solve(oblique_stress),
        ScatteringProblem(as_cracks(traces), solid, 0, settings(1e-4)).solve(oblique_stress));
    }

    TEST(Openings, OfAZigzagMeetTheTolerance)
    {
      Polyline zigzag;
      for (int k = 0; k < 9; ++k)
        zigzag.emplace_back(0.3 * k, 0.4 * (k % 2));
      for (const double omega : {0., 4.})
        {
          const auto solve = [&](const double tolerance) {
            return ScatteringProblem(as_cracks({zigzag}), solid, omega, settings(tolerance))
              .solve(omega > 0 ? Load::plane_wave(Wave::P, 1) : oblique_stress);
          };
          const Solution finest = solve(1e-8);
          for (const double tolerance : {1e-2, 1e-4, 1e-6})
            expect_within(tolerance, solve(tolerance), finest);
        }
    }

    TEST(Openings, OfAHoleAreTheDisplacementOfItsWall)
    {
      // By Kirsch's solution, a unit biaxial tension moves the wall outwards by (1 - nu) / mu.
      const double nu = solid.lambda().real() / (2 * (solid.lambda() + solid.mu()).real());
      for (const double direction : {1., -1.})
        {
          const Arc hole =
            Arc::hole([=](const double t) { return as_point(std::polar(1., direction * pi * t)); });
          const Solution solution =
            ScatteringProblem({hole}, solid, 0)
              .solve(Load::remote_stress(dealii::SymmetricTensor<2, 2>({1, 1, 0})));
          for (const double t : {-1., -0.3, 0.6})
            EXPECT_NEAR((solution.density(0, t)[0] * hole.normal(t)[0] +
                         solution.density(0, t)[1] * hole.normal(t)[1])
                          .real(),
                        (1 - nu) / solid.mu().real(), 1e-7);
        }
    }

    TEST(Holes, ALooserToleranceTakesNoMoreUnknowns)
    {
      Random           random(5);
      std::vector<Arc> holes;
      for (int row = 0; row < 4; ++row)
        for (int column = 0; column < 6; ++column)
          holes.push_back(
            round_hole({column + random.uniform(0, 0.2), row + random.uniform(0, 0.2)},
                       random.uniform(0.1, 0.38)));
      std::size_t n_finer = std::numeric_limits<std::size_t>::max();
      for (const double tolerance : {1e-4, 1e-3, 1e-2, 1e-1})
        {
          ScatteringProblem problem(holes, solid, 0, settings(tolerance));
          EXPECT_TRUE(problem.solve(oblique_stress).converged()) << tolerance;
          const std::size_t n = problem.statistics().n_unknowns;
          EXPECT_LE(n, std::exchange(n_finer, n)) << tolerance;
        }
    }

    TEST(Size, ResultsDoNotJumpWhereUnknownsBeginToBeEliminated)
    {
      const auto solve = [&](const unsigned int degree, const bool is_direct) {
        ScatteringProblem problem(small_cracks(10), solid, 2,
                                  settings(1e-10, Polarization::in_plane, {degree}));
        const Solution    solution = problem.solve(Load::plane_wave(Wave::P, 1));
        EXPECT_EQ(solution.n_iterations() == 0, is_direct);
        return intensity_factors(solution);
      };
      const auto last = static_cast<unsigned int>(internal::heuristics::dense_size / 20 - 1);
      EXPECT_LE(relative_error(solve(last + 1, false), solve(last, true)), 1e-9);
    }

    TEST(Storage, DoesNotChangeTheResults)
    {
      const auto solve = [&](const ScatteringProblem::Storage storage) {
        auto data    = settings(1e-5);
        data.storage = storage;
        return ScatteringProblem(as_cracks(fracture_map(8, 4)), solid, 0, data)
          .solve(oblique_stress);
      };
      expect_within(1e-5, solve(ScatteringProblem::Storage::hierarchical),
                    solve(ScatteringProblem::Storage::pairwise));
    }

    TEST(NearMiss, TakesNoMoreUnknownsThanWithANeedlessVertex)
    {
      const auto solve = [&](const Polyline &host, std::size_t &n_unknowns) {
        ScatteringProblem problem(as_cracks({host, {{0.1, 4e-5}, {0.2, 1}}}), solid, 0,
                                  settings(1e-9));
        Solution          solution = problem.solve(oblique_stress);
        n_unknowns                 = problem.statistics().n_unknowns;
        return solution;
      };
      std::size_t    n_plain = 0, n_cut = 0;
      const Solution plain = solve({-1, 1}, n_plain), cut = solve({-1, -0.4, 1}, n_cut);
      EXPECT_TRUE(plain.converged());
      EXPECT_LE(relative_error(intensity_factors(plain), intensity_factors(cut)), 1e-9);
      EXPECT_LT(n_plain, 3 * n_cut / 2);
    }
  } // namespace
} // namespace arcwave::testing
