#include <deal.II/base/function_parser.h>
#include <deal.II/base/quadrature_lib.h>
#include <deal.II/dofs/dof_renumbering.h>
#include <deal.II/dofs/dof_tools.h>
#include <deal.II/fe/fe_dgq.h>
#include <deal.II/fe/fe_system.h>
#include <deal.II/fe/mapping_q.h>
#include <deal.II/grid/manifold.h>
#include <deal.II/hp/fe_values.h>
#include <deal.II/numerics/vector_tools_interpolate.h>

#include "fe/mixed_problem.h"

#include <arcwave/space.h>

namespace
{
  using namespace dealii;
  using namespace arcwave;
  using namespace arcwave::testing;

  /// One arc, set up by hand.
  struct OneArc
  {
    explicit OneArc(const Arc &arc)
      : arc(arc)
      , mapping({arc})
    {
      make_triangulation({arc}, mesh);
    }

    Arc                 arc;
    MappingArc          mapping;
    Triangulation<1, 2> mesh;
  };

  Arc
  parabola(const ArcKind kind)
  {
    return {kind, [](const double t) { return Point<2>(t, t * t); }};
  }

  /// Mode n on parabola(), from the trigonometric forms of T_n and U_n.
  double
  mode_on_parabola(const ArcKind kind, const unsigned int n, const double t)
  {
    const double angle = std::acos(t);
    return kind == ArcKind::crack ? std::sin((n + 1) * angle) :
                                    std::cos(n * angle) / (std::sin(angle) * std::hypot(1, 2 * t));
  }

  TEST(Arcs, ComeFromLambdasFunctionsAndManifolds)
  {
    struct Chart : ChartManifold<1, 2, 1>
    {
      std::unique_ptr<Manifold<1, 2>>
      clone() const override
      {
        return std::make_unique<Chart>();
      }

      Point<1>
      pull_back(const Point<2> &p) const override
      {
        return Point<1>(2 * p[0] + 3);
      }

      Point<2>
      push_forward(const Point<1> &s) const override
      {
        return {(s[0] - 3) / 2, std::pow((s[0] - 3) / 2, 2)};
      }
    };

    FunctionParser<1> function(2);
    function.initialize("t", "t; t^2", {});
    for (const Arc &arc : {parabola(ArcKind::crack), Arc(ArcKind::crack, function),
                           Arc(ArcKind::crack, Chart(), 1, 5)})
      {
        EXPECT_LT(arc.point(0.3).distance({0.3, 0.09}), 1e-14);
        EXPECT_LT((arc.derivative(0.3) - Point<2>(1, 0.6)).norm(), 1e-13);
      }
  }

  TEST(Elements, HaveTheValuesAndGradientsOfTheBasis)
  {
    for (const ArcKind kind : {ArcKind::crack, ArcKind::rigid})
      {
        const OneArc         one(parabola(kind));
        const FESystem<1, 2> element(FE_WeightedChebyshev(kind, 300), 2);
        const QGauss<1>      rule(7);
        FEValues<1, 2>       values(one.mapping, element, rule, update_values | update_gradients);
        values.reinit(one.mesh.begin());
        for (const unsigned int i : values.dof_indices())
          for (const unsigned int q : values.quadrature_point_indices())
            {
              const unsigned int n = element.system_to_component_index(i).second;
              const double       t = 2 * rule.point(q)[0] - 1;
              const double       h = 1e-7;
              const double       slope =
                (mode_on_parabola(kind, n, t + h) - mode_on_parabola(kind, n, t - h)) / (2 * h);
              const Tensor<1, 2> velocity = Point<2>(1, 2 * t);
              ASSERT_NEAR(values.shape_value(i, q), mode_on_parabola(kind, n, t), 1e-11);
              ASSERT_LT(
                (values.shape_grad(i, q) - slope * velocity / velocity.norm_square()).norm(),
                1e-6 * (n + 1));
            }
      }
  }

  TEST(Elements, KnowTheUnitCell)
  {
    const Point<1> x(0.8);
    EXPECT_NEAR(FE_Crack(2).shape_value(1, x), 0.8 * 1.2, 1e-15);
    EXPECT_NEAR(FE_Rigid(2).shape_value(1, x), 0.6 / 0.8, 1e-15);
    EXPECT_NEAR(FE_Crack(2).shape_grad(0, x)[0], -2 * 0.6 / 0.8, 1e-14);
    EXPECT_EQ(FE_Rigid(7).clone()->get_name(), "FE_Rigid(7)");

    FullMatrix<double> embedding(4, 2);
    FE_Crack(3).get_interpolation_matrix(FE_Crack(1), embedding);
    EXPECT_EQ(embedding(1, 1), 1);
    EXPECT_DOUBLE_EQ(embedding.frobenius_norm(), std::sqrt(2.));
    EXPECT_THROW(FE_Crack(3).get_interpolation_matrix(FE_Rigid(1), embedding), ExceptionBase);
  }

  TEST(Quadrature, IntegratesTheWeightsExactly)
  {
    for (const unsigned int n : {1, 2, 13, 300})
      {
        // The integral of t^(2n - 2) / sqrt(1 - t^2), by Wallis's product.
        double exact = numbers::PI;
        for (unsigned int k = 1; k < n; ++k)
          exact *= (2 * k - 1.) / (2 * k);
        const auto integral = [n](const Quadrature<1> &rule, const FiniteElement<1, 2> &weight) {
          double sum = 0;
          for (unsigned int q = 0; q < rule.size(); ++q)
            sum += 2 * rule.weight(q) * weight.shape_value(0, rule.point(q)) *
                   std::pow(2 * rule.point(q)[0] - 1, 2 * n - 2);
          return sum;
        };
        EXPECT_NEAR(integral(QChebyshevFirstKind(n), FE_Rigid(0)) / exact, 1, 1e-12);
        EXPECT_NEAR(integral(QChebyshevSecondKind(n), FE_Crack(0)) * 2 * n / exact, 1, 1e-12);
      }
  }

  TEST(Mapping, GivesTheExactGeometry)
  {
    const OneArc       one(Arc(ArcKind::crack, [](const double t) {
      return Point<2>(2 * std::cos(2 * t), 2 * std::sin(2 * t));
    }));
    const auto         cell = one.mesh.begin();
    const FE_DGQ<1, 2> linear(1);
    const QGauss<1>    rule(5);
    FEValues<1, 2>     values(one.mapping, linear, rule,
                              update_quadrature_points | update_JxW_values | update_normal_vectors |
                                update_gradients | update_inverse_jacobians);
    values.reinit(cell);
    double length = 0;
    for (const unsigned int q : values.quadrature_point_indices())
      {
        const Point<2> point = values.quadrature_point(q);
        length += values.JxW(q);
        EXPECT_LT((values.normal_vector(q) - point / 2).norm(), 1e-13);
        EXPECT_LT((values.shape_grad(1, q) - Point<2>(-point[1], point[0]) / 16).norm(), 1e-13);
        EXPECT_LT((values.inverse_jacobian(q)[0] - values.shape_grad(1, q)).norm(), 1e-13);
        EXPECT_NEAR(one.mapping.transform_real_to_unit_cell(cell, point)[0], rule.point(q)[0],
                    1e-12);
        EXPECT_LT(one.mapping.transform_unit_to_real_cell(cell, rule.point(q)).distance(point),
                  1e-14);
        EXPECT_TRUE(one.mapping.get_bounding_box(cell).point_inside(point));
      }
    EXPECT_NEAR(length, 8, 1e-13);
  }

  TEST(Mapping, AgreesWithDealIIOnTheNormal)
  {
    const OneArc         one(Arc::segment(ArcKind::crack, {0, 0}, {3, 4}));
    const FE_DGQ<1, 2>   constant(0);
    const MappingQ<1, 2> chord(1);
    FEValues<1, 2> values(chord, constant, QGauss<1>(1), update_normal_vectors | update_JxW_values);
    values.reinit(one.mesh.begin());
    EXPECT_LT((values.normal_vector(0) - one.arc.normal(0)).norm(), 1e-14);
  }

  TEST(Mapping, TellsApartArcsWithParallelChords)
  {
    const ArcSpace space({parabola(ArcKind::rigid), Arc::segment(ArcKind::rigid, {-1, 3}, {1, 3})},
                         {0});
    FEValues<1, 2> values(space.mapping(), space.dof_handler().get_fe(0), QGauss<1>(2),
                          update_values);
    for (const auto &cell : space.dof_handler().active_cell_iterators())
      values.reinit(cell);
    EXPECT_NEAR(values.shape_value(0, 0), std::sqrt(1.5), 1e-14);
  }

  TEST(Space, ProjectsItsOwnFunctionsExactly)
  {
    for (const ArcKind kind : {ArcKind::crack, ArcKind::rigid})
      {
        const ArcSpace                                     space({parabola(kind)}, {9}, 1);
        const ScalarFunctionFromFunctionObject<2, Complex> function([kind](const Point<2> &p) {
          return Complex(mode_on_parabola(kind, 0, p[0]), 2 * mode_on_parabola(kind, 9, p[0]));
        });
        Vector<Complex>                                    expected(10);
        expected[0] = 1;
        expected[9] = Complex(0, 2);
        EXPECT_LT(
          relative_distance(
            project(space.mapping(), space.dof_handler(), space.quadrature(), function), expected),
          1e-12);
      }
  }

  TEST(Space, InterpolatesOnCracksAndSaysThatItCannotOnRigidArcs)
  {
    const ScalarFunctionFromFunctionObject<2> modes([](const Point<2> &p) {
      return mode_on_parabola(ArcKind::crack, 0, p[0]) +
             2 * mode_on_parabola(ArcKind::crack, 9, p[0]);
    });
    const FunctionFromFunctionObjects<2>      along_y(
           {[](const Point<2> &) { return 0.; }, [&](const Point<2> &p) { return modes.value(p); }});
    const auto interpolant = [](const ArcKind kind, const Function<2> &function) {
      const ArcSpace space({parabola(kind)}, {9}, function.n_components);
      Vector<double> result(space.dof_handler().n_dofs());
      VectorTools::interpolate(space.mapping(), space.dof_handler(), function, result);
      return result;
    };
    for (const Function<2> *function : std::vector<const Function<2> *>{&modes, &along_y})
      {
        Vector<double> error = interpolant(ArcKind::crack, *function);
        error[error.size() - 10] -= 1;
        error[error.size() - 1] -= 2;
        EXPECT_LT(error.l2_norm(), 1e-12);
        EXPECT_REFUSED(interpolant(ArcKind::rigid, *function), "use arcwave::project()");
      }
  }

  TEST(Space, ProjectsSmoothFunctions)
  {
    // The coefficients of 1 in sqrt(1 - t^2) U_n are 4 / (pi (n + 1)) for even n.
    const ArcSpace       space({parabola(ArcKind::crack)}, {4});
    const Vector<double> result =
      project(space.mapping(), space.dof_handler(), hp::QCollection<1>(QGauss<1>(8)),
              Functions::ConstantFunction<2>(std::vector<double>{0, 1}));
    for (unsigned int n = 0; n <= 4; ++n)
      {
        EXPECT_EQ(result[n], 0);
        EXPECT_NEAR(result[5 + n], n % 2 == 0 ? 4 / (numbers::PI * (n + 1)) : 0, 1e-14);
      }
  }

  TEST(Space, HasTheDualityOfTheTwoBases)
  {
    const FullMatrix<double> matrix = duality_matrix(FE_Rigid(6), FE_Crack(4));
    const QGauss<1>          rule(8);
    for (unsigned int i = 0; i <= 6; ++i)
      for (unsigned int j = 0; j <= 4; ++j)
        {
          double integral = 0;
          for (unsigned int q = 0; q < rule.size(); ++q)
            {
              const double t = 2 * rule.point(q)[0] - 1;
              integral += mode_on_parabola(ArcKind::rigid, i, t) *
                          mode_on_parabola(ArcKind::crack, j, t) * 2 * std::hypot(1, 2 * t) *
                          rule.weight(q);
            }
          EXPECT_NEAR(matrix(i, j), integral, 1e-13);
        }
  }

  TEST(Space, CarriesSolutionsBetweenDegreesAndNumberings)
  {
    const Solution coarse =
      ScatteringProblem(mixed_arcs(), mixed_material(), 4, at_degrees({9, 12, 7}))
        .solve(mixed_load());
    const Solution fine =
      ScatteringProblem(mixed_arcs(), mixed_material(), 4, at_degrees({20})).solve(mixed_load());
    const ArcSpace                       small(coarse);
    ArcSpace                             large(fine);
    std::vector<types::global_dof_index> backwards(large.dof_handler().n_dofs());
    std::iota(backwards.rbegin(), backwards.rend(), 0);
    large.dof_handler().renumber_dofs(backwards);

    const Vector<Complex> x     = coefficients(coarse, small.dof_handler());
    Vector<Complex>       error = transfer(small.dof_handler(), x, large.dof_handler());
    EXPECT_EQ(relative_distance(transfer(large.dof_handler(), error, small.dof_handler()), x), 0);
    EXPECT_NEAR(energy_norm(small.dof_handler(), x), coarse.energy_norm(), 1e-12);
    const Vector<Complex> reference = coefficients(fine, large.dof_handler());
    error -= reference;
    EXPECT_NEAR(energy_norm(large.dof_handler(), error), coarse.energy_distance(fine), 1e-12);

    for (const auto &cell : large.dof_handler().active_cell_iterators())
      {
        FEValues<1, 2> values(large.mapping(), cell->get_fe(), Quadrature<1>(Point<1>(0.9)),
                              update_values);
        values.reinit(cell);
        std::vector<Vector<Complex>> density(1, Vector<Complex>(2));
        values.get_function_values(reference, density);
        for (const unsigned int c : {0, 1})
          EXPECT_LT(std::abs(density[0][c] - fine.density(cell->index(), 0.8)[c]), 1e-12);
      }
  }

  TEST(Misuse, OfElementsAndMeshesIsNamed)
  {
    OneArc         one(parabola(ArcKind::crack));
    const FE_Rigid rigid(3);
    const FE_Crack crack(3);
    const auto     evaluate = [&](const Mapping<1, 2> &mapping, const FiniteElement<1, 2> &element,
                              const UpdateFlags flags) {
      FEValues<1, 2>(mapping, element, QGauss<1>(2), flags).reinit(one.mesh.begin());
    };
    EXPECT_REFUSED(evaluate(one.mapping, rigid, update_values), "arc 0 is a crack");
    EXPECT_REFUSED(evaluate(one.mapping, crack, update_hessians), "no higher derivatives");
    EXPECT_REFUSED(evaluate(MappingQ<1, 2>(1), crack, update_values), "needs a MappingArc");
    EXPECT_REFUSED(evaluate(MappingArc({mixed_arcs()[0]}), crack, update_values), "does not join");
    EXPECT_REFUSED(make_triangulation({one.arc}, one.mesh), "must be empty");
    EXPECT_REFUSED(FE_Crack(-1), "at most");
    // In a Debug build, deal.II says so itself.
#ifndef DEBUG
    const ArcSpace        space(mixed_arcs(), {3});
    std::vector<Point<2>> points(space.dof_handler().n_dofs());
    EXPECT_REFUSED(DoFTools::map_dofs_to_support_points(
                     hp::MappingCollection<1, 2>(space.mapping()), space.dof_handler(), points),
                   "no support points");
#endif
    EXPECT_REFUSED(QChebyshevFirstKind(0), "at least one point");
    one.mesh.refine_global();
    EXPECT_REFUSED(evaluate(one.mapping, crack, update_values), "one unrefined cell");
  }

  TEST(Misuse, OfSpacesIsNamed)
  {
    const ArcSpace crack({parabola(ArcKind::crack)}, {3});
    const ArcSpace rigid({parabola(ArcKind::rigid)}, {3});
    const auto    &dofs = crack.dof_handler();
    EXPECT_REFUSED(energy_norm(dofs, Vector<double>(7)), "7 entries where 8");
    EXPECT_REFUSED(transfer(dofs, Vector<double>(8), rigid.dof_handler()), "wrong kind");
    EXPECT_REFUSED(
      project(crack.mapping(), dofs, crack.quadrature(), Functions::ZeroFunction<2>(1)),
      "1 components");
    EXPECT_REFUSED(ArcSpace(mixed_arcs(), {3, 4}), "2 degrees for 3 arcs");

    const OneArc     one(parabola(ArcKind::crack));
    DoFHandler<1, 2> other(one.mesh);
    EXPECT_REFUSED(mass_matrix(other), "distribute_dofs");
    other.distribute_dofs(FESystem<1, 2>(FE_Crack(2), 1, FE_Crack(3), 1));
    EXPECT_REFUSED(mass_matrix(other), "copies of one");
  }
} // namespace
