// Any smooth displacement solves the body without arcs, under the volume force that it needs. The
// arcs' answer to it is known from the unbounded solid.

#include "coupling/common.h"

namespace
{
  using namespace dealii;
  using namespace arcwave;
  using namespace arcwave::testing;

  using Scalar = std::function<double(const Point<2> &)>;

  std::shared_ptr<const Function<2>>
  function_of(const std::vector<Scalar> &components)
  {
    return std::make_shared<FunctionFromFunctionObjects<2>>(components);
  }

  /// (0, sin(x + y)), whose Laplacian is -2 times that.
  std::shared_ptr<const Function<2>>
  wavy_field()
  {
    return std::make_shared<FunctionFromFunctionObjects<2>>(
      std::vector<Scalar>{[](const Point<2> &) { return 0; },
                          [](const Point<2> &p) { return std::sin(p[0] + p[1]); }},
      std::vector<std::function<Tensor<1, 2>(const Point<2> &)>>{
        [](const Point<2> &) { return Tensor<1, 2>(); },
        [](const Point<2> &p) { return std::cos(p[0] + p[1]) * Point<2>(1, 1); }});
  }

  std::shared_ptr<const Function<2>>
  force_of_wavy_field(const Material &material)
  {
    const double lambda = material.lambda().real(), mu = material.mu().real();
    return function_of(
      {[=](const Point<2> &p) { return (lambda + mu) * std::sin(p[0] + p[1]); },
       [=](const Point<2> &p) { return (lambda + 3 * mu) * std::sin(p[0] + p[1]); }});
  }

  TEST(InnerLoads, VolumeForceConvergesAtTwiceTheDegree)
  {
    const std::vector<Arc> arcs{curved_crack[0],
                                Arc::segment(ArcKind::crack, {-1, -0.4}, {0.2, -0.9})};
    const Solution         exact =
      ScatteringProblem(arcs, solid, 0, settings(1e-12)).solve(Load::incident_field(wavy_field()));
    for (const auto &[degree, limit] : {std::pair(1U, 1e-2), {2U, 1e-5}})
      {
        ElasticModel<double> model(degree, solid);
        GridGenerator::hyper_ball(model.mesh, {}, 2, true);
        model.mesh.refine_global(2);
        load_like(exact, {0}, model);
        model.inner_loads.volume_force = force_of_wavy_field(solid);
        expect_order(model, arcs, intensity_factors(exact), 2 * degree, limit);
      }
  }

  TEST(InnerLoads, VolumeForceOnAnEdgeCrackWithALoadedMouth)
  {
    const std::vector<Arc> arcs{Arc::polyline(ArcKind::crack, {{0.1, 0}, {0.1, -0.7}, {0.4, -1}})};
    const Solution       exact = half_plane(arcs, solid).solve(Load::incident_field(wavy_field()));
    ElasticModel<double> model(4, solid);
    make_block(model.mesh, 12);
    load_like(exact, {2}, model);
    model.inner_loads.volume_force = force_of_wavy_field(solid);
    const BodySolution solution    = solve(model, arcs, 1e-6);
    EXPECT_LT(error_of(solution, intensity_factors(exact)), 1e-5);
    EXPECT_LT((solution.evaluate({{1, -2}})[0].stress - exact.evaluate({{1, -2}})[0].stress).norm(),
              1e-5);
  }

  TEST(InnerLoads, FreeExpansionHasNoStress)
  {
    // So has any temperature whose Laplacian vanishes.
    for (const Material &material : {solid, solid.in_plane_stress()})
      for (const double slope : {0., 0.3})
        {
          ElasticModel<double> model(2, material);
          make_block(model.mesh, 4);
          model.inner_loads.thermal_strain =
            function_of({[=](const Point<2> &p) { return 1 + slope * p[0]; }});
          const BodySolution solution =
            solve(model, {Arc::segment(ArcKind::crack, {0.1, 0}, {0.3, -1})}, 1e-8);
          EXPECT_TRUE(solution.converged());
          EXPECT_LT(std::abs(solution.tips()[0].K_I) + std::abs(solution.tips()[0].K_II), 1e-6);
          for (const FieldSample &sample : solution.evaluate({{0, -2}, {2, -1}}))
            EXPECT_LT(std::abs(sample.stress[0][0]) + std::abs(sample.stress[1][1]), 1e-6);
          // Plane strain holds the third direction, with Young's modulus.
          EXPECT_NEAR(solution.evaluate({{0, -2}})[0].stress[2][2].real(),
                      material.is_in_plane_stress() ? 0 : -1.3 * 8.6 / 3.3, 1e-6);
        }
  }

  TEST(InnerLoads, CoolingOfAClampedBodyActsAsAPressure)
  {
    const std::vector<Arc> arcs{Arc::segment(ArcKind::crack, {0.1, -1}, {0.3, -2})};
    ElasticModel<double>   model(2, solid);
    make_block(model.mesh, 4);
    for (const types::boundary_id id : {0, 1, 2, 3})
      model.supports[id].displacement = [](const Point<2> &) { return std::array{0., 0.}; };
    model.inner_loads.thermal_strain = function_of({[](const Point<2> &) { return -0.1; }});
    const BodySolution cooled        = solve(model, arcs, 1e-8);
    model.inner_loads                = {{}, {}, 0.1 * (3 * 2 + 2 * 1.3)};
    EXPECT_LT(error_of(cooled, intensity_factors(solve(model, arcs, 1e-8).arc_part())), 1e-7);
  }

  TEST(InnerLoads, LargeFreeExpansionDoesNotHideASmallLoad)
  {
    const std::vector<Arc> arcs{Arc::segment(ArcKind::crack, {0.1, 0}, {0.1, -1})};
    ElasticModel<double>   model(3, solid);
    make_block(model.mesh, 8);
    model.inner_loads.face_pressure  = 1e-4;
    const std::vector<Complex> exact = intensity_factors(solve(model, arcs, 1e-6).arc_part());
    model.inner_loads.thermal_strain = function_of({[](const Point<2> &) { return 1; }});
    EXPECT_LT(error_of(solve(model, arcs, 1e-2), exact), 1e-2);
  }

  TEST(InnerLoads, ThermalStrainConvergesInASheet)
  {
    // The strain cos(y) moves a sheet by (0, m sin(y) / (lambda + 2 mu)), and leaves the stress
    // s_xx = -E cos(y) alone.
    const Material         sheet = Material::from_young_modulus(3, 0.3, 1).in_plane_stress();
    const std::vector<Arc> arcs{Arc::segment(ArcKind::crack, {0.1, 0}, {0.1, -1})};
    const Solution         opening = half_plane(arcs, sheet)
                               .solve(Load::boundary_data(
                                 function_of({[](const Point<2> &p) { return -3 * std::cos(p[1]); },
                                              [](const Point<2> &) { return 0; }})));
    ElasticModel<double> model(2, sheet);
    make_block(model.mesh, 8);
    load_like(opening, {}, model, {3});
    for (const types::boundary_id id : {0, 1})
      model.tractions[id] = [of_crack = model.tractions[id]](const Point<2>     &p,
                                                             const Tensor<1, 2> &n) {
        return std::array{of_crack(p, n)[0] - 3 * std::cos(p[1]) * n[0], of_crack(p, n)[1]};
      };
    model.inner_loads.thermal_strain =
      function_of({[](const Point<2> &p) { return std::cos(p[1]); }});
    expect_order(model, arcs, intensity_factors(opening), order_at_a_mouth, 1e-6);
  }

  TEST(InnerLoads, PressureOpensAnEdgeCrackAsTensionDoes)
  {
    const std::vector<Arc> arcs{Arc::segment(ArcKind::crack, {0.1, 0}, {0.1, -1})};
    ElasticModel<double>   model(4, solid);
    make_block(model.mesh, 12);
    load_like(half_plane(arcs, solid).solve(Load::face_pressure(2)), {}, model, {3});
    model.inner_loads.face_pressure = 2;
    EXPECT_LT(error_of(solve(model, arcs, 1e-8), {2 * 1.1215222552 * std::sqrt(pi), 0, 0}), 1e-6);
  }

  TEST(InnerLoads, MustBeThoseOfTheRightHandSide)
  {
    ElasticModel<double> model(2, solid);
    GridGenerator::subdivided_hyper_cube(model.mesh, 4, -2, 2, true);
    model.supports[0]              = {};
    model.inner_loads.volume_force = force_of_wavy_field(solid);
    model.assemble();
    const Body<double> body = model.body();
    EXPECT_REFUSED(body.solve(curved_crack, model.rhs), "holds a volume load");
    EXPECT_REFUSED(body.solve(curved_crack, model.rhs, {}, {wavy_field(), {}, 0}),
                   "lacks the volume load");
    EXPECT_REFUSED(
      body.solve(curved_crack, Vector<double>(model.rhs.size()), {}, model.inner_loads),
      "lacks the volume load");
    EXPECT_REFUSED(body.solve(curved_crack, model.rhs, {}, {{}, wavy_field(), 0}),
                   "has 2 components");
    EXPECT_REFUSED(
      body.solve(curved_crack, model.rhs, {},
                 {{}, function_of({[](const Point<2> &p) { return std::sqrt(p[0]); }}), 0}),
      "not finite");
  }
} // namespace
