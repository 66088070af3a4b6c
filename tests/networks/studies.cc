// Networks in all that needs many solves or many arcs.

#include <arcwave/pulse.h>
#include <arcwave/scattering_matrix.h>

#include "support/problems.h"
#include "support/solids.h"

#include <gtest/gtest.h>

namespace arcwave::testing
{
  namespace
  {

    std::vector<Complex>
    echo(const std::vector<Arc> &arcs)
    {
      std::vector<double> times;
      for (int k = 0; k <= 60; ++k)
        times.push_back(0.2 * k);
      const auto traces =
        PulseProblem(arcs, solid, Signal::ricker(0.3, 5), {Load::plane_wave(Wave::P, 1)},
                     {{0.4, -1.5}}, times.back(), settings(1e-3))
          .solve(times)[0];
      EXPECT_TRUE(traces.converged);
      std::vector<Complex> values;
      for (const std::vector<double> &component : traces.scattered[0])
        values.insert(values.end(), component.begin(), component.end());
      return values;
    }

    TEST(NetworkPulse, OnAStraightPolylineIsThatOnASegment)
    {
      EXPECT_LT(relative_error(echo({Arc::polyline(ArcKind::crack, {{-1, 0}, {0.2, 0}, {1, 0}})}),
                               echo({arc_of(ArcKind::crack, segment)})),
                1e-3);
    }

    TEST(NetworkPulse, TakesAPointOnACornerAsAFilmMayHave)
    {
      const PulseProblem         pulse({Arc::polygonal_hole({{0, 0}, {0, 1}, {1, 0}})}, solid,
                                       Signal::ricker(0.3, 5), {Load::plane_wave(Wave::P, 1)},
                                       {{0, 1}, {1e-5, 1 + 1e-5}}, 12, settings(1e-3));
      const std::vector<Complex> u = pulse.solve_frequency(pulse.n_frequencies() / 2).displacements;
      EXPECT_LT(relative_error({u[0], u[1]}, {u[2], u[3]}), 0.02);
    }

    TEST(NetworkPulse, OnAClosedCrackIsThatOnAHole)
    {
      EXPECT_LT(
        relative_error(echo({Arc::polyline(ArcKind::crack, {{0, 0}, {1, 0}, {0, 1}, {0, 0}})}),
                       echo({Arc::polygonal_hole({{0, 0}, {0, 1}, {1, 0}})})),
        1e-3);
    }

    // A stiff fracture opens by the incident traction over its stiffness, so its echo is in
    // inverse proportion to that. A pulse has units of its own, in which springs must follow.
    TEST(NetworkPulse, OnStiffSpringsIsInverseToTheStiffness)
    {
      const Arc            arc     = arc_of(ArcKind::crack, segment);
      std::vector<Complex> stiffer = echo({arc.with_stiffness({4000, 2000})});
      for (Complex &value : stiffer)
        value *= 2;
      EXPECT_LT(relative_error(stiffer, echo({arc.with_stiffness({2000, 1000})})), 0.01);
    }

    TEST(NetworkScatteringMatrix, IsReciprocal)
    {
      ScatteringProblem      problem(crossing_cracks(), solid, 3, settings(1e-7));
      const ScatteringMatrix matrix = scattering_matrix(problem, 16);
      EXPECT_TRUE(matrix.converged);
      std::vector<Complex> forth, back;
      for (const auto kind : {ScatteringMatrix::LL, ScatteringMatrix::TT})
        for (unsigned int i = 0; i < 16; ++i)
          for (unsigned int j = 0; j < 16; ++j)
            {
              forth.push_back(matrix(kind, i, j));
              back.push_back(matrix(kind, j, i));
            }
      EXPECT_LT(relative_error(forth, back), 1e-6);
    }

    TEST(ManyNetworks, GiveTheSameInEitherStorage)
    {
      std::vector<Arc> arcs;
      for (const auto &[begin, end] : crack_field(49))
        if (const Planar middle = (begin + end) / 2.; arcs.size() % 5 == 4)
          arcs.push_back(round_hole(middle, 0.15));
        else if (arcs.size() % 5 == 3)
          arcs.push_back(Arc::segment(ArcKind::crack, as_point(begin), as_point(end)));
        else
          arcs.push_back(Arc::polyline(
            arcs.size() % 5 == 2 ? ArcKind::rigid : ArcKind::crack,
            {as_point(begin), as_point(middle + Planar(0, 0.1) * (end - begin)), as_point(end)}));
      for (const double omega : {0., 2.})
        {
          std::vector<std::vector<Complex>> factors;
          for (const auto storage :
               {ScatteringProblem::Storage::pairwise, ScatteringProblem::Storage::hierarchical})
            {
              auto data    = settings(1e-5);
              data.storage = storage;
              const Solution solution =
                ScatteringProblem(arcs, solid, omega, data)
                  .solve(omega > 0 ? Load::plane_wave(Wave::S, 1) :
                                     Load::remote_stress(dealii::unit_symmetric_tensor<2>()));
              EXPECT_TRUE(solution.converged());
              factors.push_back(intensity_factors(solution));
              for (const Complex factor : omega == 0 ? factors.back() : std::vector<Complex>())
                EXPECT_LT(std::abs(factor.imag()), 1e-12);
            }
          EXPECT_LT(relative_error(factors[0], factors[1]), 1e-5);
        }
    }
  } // namespace
} // namespace arcwave::testing
