#include <deal.II/grid/grid_refinement.h>

#include "coupling/common.h"

namespace
{
  using namespace dealii;
  using namespace arcwave;
  using namespace arcwave::testing;

  Solution
  unbounded(const std::vector<Arc> &arcs, const Material &material, const double omega)
  {
    return ScatteringProblem(arcs, material, omega, settings(1e-12))
      .solve(omega > 0 ? Load::plane_wave(Wave::P, 1) :
                         Load::remote_stress(SymmetricTensor<2, 2>({0.3, 1, 0.4})));
  }

  TEST(Body, IntensityFactorsConvergeAtTwiceTheElementsDegree)
  {
    // Of a disc that is pulled at its rim, from an independent boundary integral solver.
    const std::vector<Complex> exact{1.601893801869574, -0.4861078188597281, 0,
                                     1.617001411565998, 0.5094914883259208,  0};
    for (const unsigned int degree : {1, 2, 3})
      {
        ElasticModel<double> model(degree, solid);
        GridGenerator::hyper_ball(model.mesh, {}, 2, true);
        model.tractions[0] = [](const Point<2> &x, const auto &) {
          return std::array{x[0] / 2, x[1] / 2};
        };
        std::vector<double> errors;
        for (int cycle = 0; cycle < 2; ++cycle)
          {
            model.mesh.refine_global(2);
            errors.push_back(error_of(solve(model, curved_crack), exact));
          }
        const double order = std::log2(errors[0] / errors[1]) / 2;
        std::cout << "degree " << degree << ": error " << errors[1] << ", order " << order << '\n';
        EXPECT_GT(order, 2 * degree - 0.5);
      }
  }

  TEST(Body, TendsToTheUnboundedSolidAsItGrows)
  {
    const Solution exact = unbounded(curved_crack, solid, 0);
    for (const double size : {10., 100., 1000., 1e5})
      {
        ElasticModel<double> model(3, solid);
        GridGenerator::subdivided_hyper_cube(model.mesh, 4, -size, size);
        model.tractions[0] = [](const Point<2> &, const Tensor<1, 2> &n) {
          return std::array{0.3 * n[0] + 0.4 * n[1], 0.4 * n[0] + n[1]};
        };
        const double distance = relative_error(
          intensity_factors(solve(model, curved_crack).arc_part()), intensity_factors(exact));
        EXPECT_LT(distance * size * size, 2) << size;
        EXPECT_GT(distance * size * size, 0.2) << size;
      }
  }

  TEST(Body, VibratesWithLossAHoleAndBothKindsOfArc)
  {
    const std::vector<Arc> arcs{curved_crack[0],
                                Arc::segment(ArcKind::rigid, {-1, -0.4}, {0.2, -0.9})};
    const Material         lossy(2, 1.3, 0.9, 0.1);
    const Solution         exact = unbounded(arcs, lossy, 2);
    ElasticModel<Complex>  model(4, lossy, 2);
    GridGenerator::hyper_shell(model.mesh, Point<2>(-0.5, 1.2), 0.3, 3.5, 8, true);
    model.mesh.refine_global(3);
    load_like(exact, {0}, model);
    const BodySolution solution = solve(model, arcs);
    EXPECT_LT(error_of(solution, intensity_factors(exact)), 1e-6);

    const std::vector<Point<2>> points{{0.2, 0.3 + 1e-9}, {1, -1}, {-0.5, 4.7}};
    const auto found = solution.evaluate(points), expected = exact.evaluate(points);
    for (std::size_t k = 0; k < points.size(); ++k)
      EXPECT_LT((found[k].stress - expected[k].stress).norm(), k < 2 ? 1e-5 : 1e-2) << k;
    EXPECT_THAT(solution.contains({{-0.5, 1.2}, {0, 0}, {9, 0}}),
                ::testing::ElementsAre(false, true, false));
    EXPECT_REFUSED(solution.evaluate({{-0.5, 1.2}}), "in a hole");
    EXPECT_REFUSED(
      model.body().solve({Arc::segment(ArcKind::crack, {-0.6, 1.2}, {-0.4, 1.2})}, model.rhs),
      "in a hole");
  }

  TEST(Body, IsHeldByARigidArcAlone)
  {
    // Without net force, the rigid arc of the unbounded solid translates, which strains nothing.
    const std::vector<Arc> arcs{curved_crack[0],
                                Arc::segment(ArcKind::rigid, {-1, -0.4}, {0.2, -0.9})};
    const Solution         exact = unbounded(arcs, solid, 0);
    ElasticModel<double>   model(4, solid);
    GridGenerator::subdivided_hyper_cube(model.mesh, 8, -2, 2);
    load_like(exact, {}, model);
    const BodySolution solution = solve(model, arcs);
    EXPECT_LT(error_of(solution, intensity_factors(exact)), 1e-7);
    EXPECT_LT(solution.evaluate({arcs[1].point(0.3)})[0].displacement.norm(), 1e-7);
  }

  TEST(Body, RefinesWhereACrackNearsTheBoundary)
  {
    const std::vector<Arc> arcs{Arc::segment(ArcKind::crack, {1, 0.1}, {1.97, 0.3})};
    const Solution         exact = unbounded(arcs, solid, 0);
    ElasticModel<double>   model(3, solid);
    GridGenerator::subdivided_hyper_cube(model.mesh, 4, -2, 2, true);
    load_like(exact, {0}, model);
    for (int cycle = 0; cycle < 9; ++cycle)
      {
        const BodySolution solution = solve(model, arcs);
        error_of(solution, intensity_factors(exact));
        GridRefinement::refine_and_coarsen_fixed_number(model.mesh, solution.error_indicators(),
                                                        0.15, 0);
        model.mesh.execute_coarsening_and_refinement();
      }
    EXPECT_LT(error_of(solve(model, arcs), intensity_factors(exact)), 1e-6);
  }

  TEST(Body, RefusesWhatHasNoSolution)
  {
    ElasticModel<double> model(2, solid);
    GridGenerator::subdivided_hyper_cube(model.mesh, 4, -2, 2, true);
    model.tractions[1] = [](const auto &, const auto &) { return std::array{1., 0.}; };
    EXPECT_REFUSED(solve(model, curved_crack), "out of balance");

    model.supports[0] = {};
    const auto crack  = [](const double x0, const double x1) {
      return std::vector{Arc::segment(ArcKind::crack, {x0, 0.1}, {x1, 0.3})};
    };
    EXPECT_REFUSED(solve(model, crack(1, 3)), "touches or crosses the boundary");
    EXPECT_REFUSED(solve(model, crack(-2, 2)), "cuts the body in two");
    EXPECT_REFUSED(solve(model, {Arc::segment(ArcKind::rigid, {1, 0}, {2, 0})}),
                   "a rigid arc may not");
    EXPECT_REFUSED(solve(model, {Arc::polyline(ArcKind::crack, {{1, 0}, {2, 0.3}, {1, 1}})}),
                   "touches or crosses the boundary");
    EXPECT_REFUSED(solve(model, {round_hole(0, 1)}), "is a hole");
    EXPECT_REFUSED(solve(model, crossing_cracks()), "closed loop");
    EXPECT_REFUSED(solve(model, crack(3, 4)), "outside the body");
    EXPECT_REFUSED(model.body().solve(curved_crack, Vector<double>(3)), "degrees of freedom");
    model.material = Material(5, 1, 1);
    EXPECT_REFUSED(model.body().solve(curved_crack, model.rhs), "another material");
  }

  TEST(Body, RefusesAResonance)
  {
    // Lame's mode of a free square of side 4.
    ElasticModel<double> model(6, solid, std::sqrt(2 * 1.3 / 0.9) * pi / 4);
    GridGenerator::subdivided_hyper_cube(model.mesh, 3, -2, 2);
    model.assemble();
    EXPECT_REFUSED(model.body(), "resonance");
  }
} // namespace
