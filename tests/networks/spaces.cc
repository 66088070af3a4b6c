// Networks as deal.II and Trilinos see them.

#include <deal.II/hp/fe_values.h>

#include <arcwave/galerkin_system.h>
#include <arcwave/space.h>

#include "support/errors.h"
#include "support/problems.h"
#include "support/solids.h"

#include <utility>

namespace arcwave::testing
{
  namespace
  {
    const Load wave = Load::plane_wave(Wave::P, 0.4);

    std::vector<Arc>
    networks_of_each_kind()
    {
      return {Arc::polyline(ArcKind::crack, {{-1, 0}, {0, 0}, {0.6, 0.5}}),
              Arc::polyline(ArcKind::rigid, {{-1, 1}, {0, 1.5}, {1, 1.4}}),
              Arc::segment(ArcKind::crack, {0, 0}, {0.7, -0.3}),
              Arc::segment(ArcKind::crack, {-1, -1}, {0, -1.2})};
    }

    TEST(NetworkSpace, HoldsTheDensitiesAndItsConstraintsHold)
    {
      ScatteringProblem problem(networks_of_each_kind(), solid, 2, settings(1e-4));
      const Solution    solution = problem.solve(wave);
      const ArcSpace    space(solution);
      const auto        x = coefficients(solution, space.dof_handler());

      const dealii::hp::MappingCollection<1, 2> mappings(space.mapping());
      dealii::hp::FEValues<1, 2>                values(
                       mappings, space.dof_handler().get_fe_collection(), space.quadrature(),
                       dealii::update_values | dealii::update_quadrature_points | dealii::update_JxW_values);
      std::vector<double> lengths(4);
      for (const auto &cell : space.dof_handler().active_cell_iterators())
        {
          values.reinit(cell);
          const auto                          &on_cell = values.get_present_fe_values();
          const Arc                           &arc     = problem.arcs()[cell->material_id()];
          std::vector<dealii::Vector<Complex>> densities(on_cell.n_quadrature_points,
                                                         dealii::Vector<Complex>(2));
          on_cell.get_function_values(x, densities);
          for (const unsigned int q : on_cell.quadrature_point_indices())
            {
              lengths[cell->material_id()] += on_cell.JxW(q);
              // No arc turns back along x.
              double low = -1, high = 1;
              for (int step = 0; step < 60; ++step)
                (arc.point((low + high) / 2)[0] < on_cell.quadrature_point(q)[0] ? low : high) =
                  (low + high) / 2;
              const auto expected = solution.density(cell->material_id(), low);
              EXPECT_LT(std::abs(densities[q][1] - expected[1]), 1e-7 * (1 + expected.norm()));
            }
        }
      for (const Index arc : {0, 1, 2})
        EXPECT_NEAR(lengths[arc], problem.arcs()[arc].length(), 1e-12);

      ASSERT_GT(space.constraints().n_constraints(), 0);
      for (const auto &line : space.constraints().get_lines())
        {
          Complex sum;
          for (const auto &[dof, factor] : line.entries)
            sum += factor * x[dof];
          EXPECT_LT(std::abs(x[line.index] - sum), 1e-13);
        }
    }

    TEST(NetworkSystem, IsSolvedByDealIIAsByTheProblem)
    {
      for (const double omega : {0., 2.})
        {
          const Load load =
            omega > 0 ? wave : Load::remote_stress(dealii::unit_symmetric_tensor<2>());
          ScatteringProblem     problem(networks_of_each_kind(), solid, omega, settings(1e-6));
          const Solution        expected = problem.solve(load);
          const GalerkinSystem  system(problem);
          dealii::SolverControl control(200, 1e-11);
          const Solution        found = system.solve(load, control);
          EXPECT_TRUE(found.converged());
          EXPECT_LT(relative_error(intensity_factors(found), intensity_factors(expected)), 1e-6);

          ComplexVector x = coefficients(found, ArcSpace(problem).dof_handler()), product(x.size());
          for (const auto dof : system.constrained_dofs())
            x[dof] = 0;
          system.matrix().vmult(product, x);
          const ComplexVector b = system.right_hand_side(load);
          product -= b;
          EXPECT_LT(product.l2_norm(), 1e-8 * b.l2_norm());
        }
    }

    TEST(NetworkSystem, IsSolvedByDealIIUnderASurface)
    {
      auto data    = settings(1e-6);
      data.surface = Surface{};
      ScatteringProblem     problem({Arc::segment(ArcKind::crack, {0, 0}, {0.3, -1}),
                                     Arc::segment(ArcKind::rigid, {1, -1}, {2, -1})},
                                    solid, 2, data);
      const Solution        expected = problem.solve(Load::rayleigh_wave(0));
      dealii::SolverControl control(200, 1e-11);
      const Solution        found = GalerkinSystem(problem).solve(Load::rayleigh_wave(0), control);
      EXPECT_TRUE(found.converged());
      EXPECT_LT(relative_error(intensity_factors(found), intensity_factors(expected)), 1e-6);
      EXPECT_LT(found.energy_balance().imbalance, 1e-6);
    }

    TEST(NetworkSystem, RefusesTheSpaceOfOtherPanels)
    {
      ScatteringProblem problem(networks_of_each_kind(), solid, 2, settings(1e-6));
      const ArcSpace    first(problem);
      problem.solve(wave);
      EXPECT_REFUSED(GalerkinSystem(problem, first.dof_handler()), "ArcSpace");
    }

    TEST(NetworkDegrees, ThatAreFixedConvergeAndAreEstimated)
    {
      const auto exact = intensity_factors(
        ScatteringProblem(networks_of_each_kind(), solid, 2, settings(1e-10)).solve(wave));
      double before = 1;
      for (const unsigned int degree : {4, 8, 12})
        {
          const Solution solution =
            ScatteringProblem(networks_of_each_kind(), solid, 2,
                              settings(1e-10, Polarization::in_plane, {degree}))
              .solve(wave);
          const double error = relative_error(intensity_factors(solution), exact);
          EXPECT_LT(error, 10 * solution.error_estimate());
          EXPECT_LT(error, 0.1 * std::exchange(before, error));
        }
    }
  } // namespace
} // namespace arcwave::testing
