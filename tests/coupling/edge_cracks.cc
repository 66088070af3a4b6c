#include <deal.II/base/quadrature_lib.h>
#include <deal.II/grid/grid_refinement.h>

#include "coupling/common.h"

namespace
{
  using namespace dealii;
  using namespace arcwave;
  using namespace arcwave::testing;

  const Load tension = Load::remote_stress(SymmetricTensor<2, 2>({1, 0, 0}));

  Arc
  crack(const std::vector<Point<2>> &points)
  {
    return Arc::polyline(ArcKind::crack, points);
  }

  TEST(EdgeCrack, ConvergesWhetherOrNotItsMouthIsANode)
  {
    for (const double x : {0., 0.137})
      {
        const std::vector<Arc> arcs{crack({{x, 0}, {x, -1}})};
        const Solution         exact = half_plane(arcs, solid).solve(tension);
        for (const auto &[degree, limit] : {std::pair(1U, 1e-3), {2U, 1e-6}})
          {
            ElasticModel<double> model(degree, solid);
            make_block(model.mesh, 8);
            load_like(exact, {}, model, {3});
            expect_order(model, arcs, intensity_factors(exact), degree == 1 ? 2 : order_at_a_mouth,
                         limit);
          }
      }
  }

  TEST(EdgeCrack, ReachesNineDigits)
  {
    ElasticModel<double> model(6, solid);
    make_block(model.mesh, 16);
    for (const double x : {0., 0.137})
      {
        const std::vector<Arc> arcs{crack({{x, 0}, {x, -1}})};
        const Solution         exact = half_plane(arcs, solid).solve(tension);
        load_like(exact, {}, model, {3});
        EXPECT_LT(error_of(solve(model, arcs, 1e-9), intensity_factors(exact)), 1e-9);
      }
  }

  TEST(EdgeCrack, MayBeSlantedCurvedKinkedAndBranched)
  {
    for (const std::vector<Arc> &arcs : std::vector<std::vector<Arc>>{
           {crack({{0.1, 0}, {0.8, -0.7}})},
           {arc_of(ArcKind::crack,
                   [](double t) { return Planar(0.15 * t * t - 0.4, 0.5 * t - 0.5); })},
           {crack({{0.1, 0}, {0.2, -0.6}, {-0.2, -1}}), crack({{0.2, -0.6}, {0.6, -0.9}})},
           {crack({{0.1, 0}, {-0.3, -0.8}}), crack({{0.5, -0.9}, {0.1, 0}})},
           {crack({{-0.2, 0}, {-0.2, -0.8}}), crack({{0, 0}, {0.1, -1}}),
            Arc::segment(ArcKind::crack, {-0.5, -2}, {0.5, -1.8})}})
      {
        const Solution       exact = half_plane(arcs, solid).solve(tension);
        ElasticModel<double> model(4, solid);
        make_block(model.mesh, 16);
        load_like(exact, {2}, model, {3});
        const BodySolution solution = solve(model, arcs, 1e-7);
        EXPECT_LT(error_of(solution, intensity_factors(exact)), 2e-5);
        EXPECT_EQ(solution.tips().size(), exact.tips().size());

        const std::vector<Point<2>> points{{1.2, -1}, {-1, -0.3}};
        const auto found = solution.evaluate(points), expected = exact.evaluate(points);
        for (std::size_t k = 0; k < points.size(); ++k)
          EXPECT_LT((found[k].stress - expected[k].stress).norm(), 1e-4) << k;
        EXPECT_LT((solution.arc_part().density(0, -0.9) - exact.density(0, -0.9)).norm(), 1e-3);
      }
  }

  TEST(EdgeCrack, VibratesInARayleighWave)
  {
    const std::vector<Arc> arcs{crack({{0.1, 0}, {0.3, -0.9}})};
    const Material         lossy(2, 1.3, 0.9, 0.05);
    const Solution         exact = half_plane(arcs, lossy, 2).solve(Load::rayleigh_wave(0));
    ElasticModel<Complex>  model(4, lossy, 2);
    make_block(model.mesh, 12);
    load_like(exact, {0}, model, {3});
    EXPECT_LT(error_of(solve(model, arcs, 1e-7), intensity_factors(exact)), 1e-5);
  }

  TEST(EdgeCrack, GrowsFromBothSidesOfARoundHole)
  {
    const std::vector<Arc> arcs{crack({as_point(std::polar(0.5, 1.4)), {0.2, 1}}),
                                crack({{0, -0.9}, {0, -0.5}})};
    const Solution         exact =
      ScatteringProblem({arcs[0], arcs[1], round_hole(0, 0.5)}, solid, 0, settings(1e-10))
        .solve(tension);
    ElasticModel<double> model(2, solid);
    GridGenerator::hyper_shell(model.mesh, Point<2>(), 0.5, 2, 8, true);
    model.mesh.refine_global(2);
    load_like(exact, {1}, model, {0});
    expect_order(model, arcs, intensity_factors(exact), order_at_a_mouth, 1e-5);
  }

  TEST(EdgeCrack, EndsOnAPlaneOfSymmetry)
  {
    for (const double slant : {0., 0.3})
      {
        const Point<2> tip(0.1 + slant, -1);
        const Solution whole =
          ScatteringProblem({crack({tip, {0.1, 0}, {tip[0], 1}})}, solid, 0, settings(1e-10))
            .solve(Load::remote_stress(SymmetricTensor<2, 2>({1, 0.5, 0})));
        ElasticModel<double> model(3, solid);
        make_block(model.mesh, 16);
        load_like(whole, {}, model, {3});
        model.supports[3].components = {{false, true}};
        std::vector<Complex> exact   = intensity_factors(whole);
        exact.resize(3);
        EXPECT_LT(error_of(solve(model, {crack({tip, {0.1, 0}})}, 1e-7), exact), 3e-5);
      }
  }

  TEST(EdgeCrack, StartsInTheCornerOfANotch)
  {
    // The notch lacks the upper right quarter of the body, and has its corner at the origin.
    const Arc      arc = crack({{0, 0}, {-0.6, -0.3}});
    const Solution exact =
      ScatteringProblem({arc, Arc::polygonal_hole({{0, 0}, {3, 0}, {3, 3}, {0, 3}})}, solid, 0,
                        settings(1e-9))
        .solve(Load::remote_stress(SymmetricTensor<2, 2>({0.3, 1, -0.4})));
    ElasticModel<double> model(3, solid);
    GridGenerator::hyper_L(model.mesh, -2, 2);
    for (const auto &face : model.mesh.active_face_iterators())
      if (face->at_boundary() &&
          std::max(std::abs(face->center()[0]), std::abs(face->center()[1])) < 1.5)
        face->set_boundary_id(1);
    model.mesh.refine_global(2);
    load_like(exact, {}, model, {1});
    for (int cycle = 0; cycle < 4; ++cycle)
      {
        const BodySolution solution = solve(model, {arc}, 1e-6);
        error_of(solution, intensity_factors(exact));
        GridRefinement::refine_and_coarsen_fixed_number(model.mesh, solution.error_indicators(),
                                                        0.15, 0);
        model.mesh.execute_coarsening_and_refinement();
      }
    EXPECT_LT(error_of(solve(model, {arc}, 1e-6), intensity_factors(exact)), 1e-4);
  }

  TEST(EdgeCrack, ThatIsShorterThanACellIsFoundOutAndRefinedFor)
  {
    const std::vector<Arc> arcs{crack({{0.13, 1e-5}, {0.13, -0.02}})};
    const Solution exact = half_plane({crack({{0.13, 0}, {0.13, -0.02}})}, solid).solve(tension);
    ElasticModel<double> model(3, solid);
    make_block(model.mesh, 4);
    load_like(exact, {}, model, {3});
    for (int cycle = 0; cycle < 9; ++cycle)
      {
        const BodySolution solution = solve(model, arcs, 1e-5);
        error_of(solution, intensity_factors(exact));
        GridRefinement::refine_and_coarsen_fixed_number(model.mesh, solution.error_indicators(),
                                                        0.15, 0);
        model.mesh.execute_coarsening_and_refinement();
      }
    EXPECT_LT(error_of(solve(model, arcs, 1e-5), intensity_factors(exact)), 1e-4);
  }

  TEST(EdgeCrack, TakesAWedgeThatPushesItsLipsApart)
  {
    // By Betti's theorem, the wedge opens the crack as much as a pressure moves the wedge.
    const std::vector<Arc> arcs{crack({{0, 0}, {0, -1}})};
    ElasticModel<double>   model(3, solid);
    make_block(model.mesh, 16);
    model.inner_loads.face_pressure = 1;
    const BodySolution pressed      = solve(model, arcs, 1e-6);
    model.inner_loads               = {};
    model.has_rough_tractions       = true;
    // The mouth lies on a line of symmetry, where rounding alone tells two guesses at the load
    // apart.
    for (const double width : {0.5, 0.43, 0.29, 0.33, 0.37, 0.4, 0.46, 0.48})
      {
        model.tractions[3] = [=](const Point<2> &p, const auto &) {
          return std::array{std::abs(p[0]) < width ? std::copysign(1., p[0]) : 0, 0.};
        };
        const BodySolution wedged   = solve(model, arcs, 1e-6);
        double             of_wedge = 0, of_pressure = 0;
        const QGauss<1>    rule(40);
        for (unsigned int q = 0; q < rule.size(); ++q)
          {
            const double s    = rule.point(q)[0];
            const auto   lips = pressed.evaluate({{width * s, 0}, {-width * s, 0}});
            of_wedge +=
              width * rule.weight(q) * (lips[0].displacement - lips[1].displacement)[0].real();
            of_pressure +=
              2 * s * rule.weight(q) * std::abs(wedged.arc_part().density(0, 1 - 2 * s * s)[0]);
          }
        EXPECT_NEAR(of_pressure / of_wedge, 1, 2e-4) << width;
      }
  }

  TEST(EdgeCrack, KnowsItsErrorIfAWedgeActsInsideAFace)
  {
    const auto wedged = [](const unsigned int degree, const double shift) {
      ElasticModel<double> model(degree, solid);
      make_block(model.mesh, 6);
      // The inner vertices alone move.
      GridTools::transform(
        [=](const Point<2> &p) { return Point<2>(p[0] + shift * (1 - std::abs(p[0]) / 2), p[1]); },
        model.mesh);
      model.has_rough_tractions = true;
      model.tractions[3]        = [](const Point<2> &p, const auto &) {
        return std::array{std::copysign(std::exp(-4 * p[0] * p[0]), p[0]), 0.};
      };
      return solve(model, {crack({{0, 0}, {0, -1}})}, 1e-4);
    };
    const std::vector<Complex> exact = intensity_factors(wedged(6, 0).arc_part());
    for (const unsigned int degree : {2, 4, 7})
      for (const double shift : {0.1, 0.3})
        {
          const BodySolution solution = wedged(degree, shift);
          EXPECT_LT(error_of(solution, exact), solution.error_estimate()) << degree << ' ' << shift;
        }
  }

  TEST(EdgeCrack, KeepsHalfOfTheDigitsOfItsCoordinates)
  {
    const auto pressed = [](const Planar origin, const Planar turn) {
      const auto place = [=](const Point<2> &p) {
        return as_point(origin + turn * Planar(p[0], p[1]));
      };
      ElasticModel<double> model(5, solid);
      make_block(model.mesh, 4);
      GridTools::transform(place, model.mesh);
      model.inner_loads.face_pressure = 1;
      return solve(model, {crack({place({0.1, 0}), place({0.2, -0.8}), place({0.5, -1.2})})}, 1e-9);
    };
    EXPECT_LT(error_of(pressed({8e4, 1.6e5}, std::polar(1., 0.6)),
                       intensity_factors(pressed(0, 1).arc_part())),
              3e-6);
  }

  TEST(EdgeCrack, IsTrimmedIfItSticksOutALittle)
  {
    ElasticModel<double> model(2, solid);
    make_block(model.mesh, 4);
    model.inner_loads.face_pressure = 1;
    for (const double x : {0., 0.1})
      EXPECT_LT(relative_error(
                  intensity_factors(solve(model, {crack({{x, 0.005}, {x, -1}})}, 1e-5).arc_part()),
                  intensity_factors(solve(model, {crack({{x, 0}, {x, -1}})}, 1e-5).arc_part())),
                1e-4);
    EXPECT_REFUSED(solve(model, {crack({{0, 0.02}, {0, -1}})}), "crosses the boundary");
  }

  TEST(EdgeCrack, AlongTheTensionStaysShut)
  {
    ElasticModel<double> model(2, solid);
    make_block(model.mesh, 4);
    for (const types::boundary_id id : {2, 3})
      model.tractions[id] = [](const auto &, const Tensor<1, 2> &n) {
        return std::array{0., n[1]};
      };
    const BodySolution solution = solve(model, {crack({{0.1, 0}, {0.1, -1}})}, 1e-8);
    EXPECT_TRUE(solution.converged());
    EXPECT_LT(std::abs(solution.tips()[0].K_I) + std::abs(solution.tips()[0].K_II), 1e-7);
  }
} // namespace
