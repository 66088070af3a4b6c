// The ways in which deal.II programs set up their systems.

#include <deal.II/dofs/dof_tools.h>
#include <deal.II/fe/fe_q.h>
#include <deal.II/lac/sparse_direct.h>
#include <deal.II/numerics/matrix_tools.h>

#include "coupling/common.h"

namespace
{
  using namespace dealii;
  using namespace arcwave;
  using namespace arcwave::testing;

  const std::vector<Arc> arcs{Arc::segment(ArcKind::crack, {0.1, 0}, {0.3, -1}),
                              Arc::segment(ArcKind::crack, {-1, -2}, {0, -2.2})};

  /// With hanging nodes at the lower left corner, and a load on the right side.
  void
  prepare(ElasticModel<double> &model)
  {
    make_block(model.mesh, 6);
    model.mesh.begin_active()->set_refine_flag();
    model.mesh.execute_coarsening_and_refinement();
    model.tractions[1] = [](const auto &, const auto &) { return std::array{1., 0.2}; };
  }

  std::array<double, 2>
  given(const Point<2> &point)
  {
    return {{0.1 * point[1], 0.3}};
  }

  std::vector<Complex>
  factors(const Body<double> &body, const Vector<double> &rhs)
  {
    return intensity_factors(body.solve(arcs, rhs, settings(1e-8)).arc_part());
  }

  /// Calls visit(dof, point, component) on the left side.
  template <typename Visit>
  void
  for_each_on_the_left(const ElasticModel<double> &model, const Visit &visit)
  {
    std::vector<Point<2>> points(model.rhs.size());
    DoFTools::map_dofs_to_support_points(model.mapping, model.dof_handler, points);
    for (const unsigned int a : {0, 1})
      for (const auto dof : DoFTools::extract_boundary_dofs(
             model.dof_handler, ComponentMask(std::vector{a == 0, a == 1}), {0}))
        visit(dof, points[dof], a);
  }

  std::vector<Complex>
  with_constraints()
  {
    ElasticModel<double> model(2, solid);
    prepare(model);
    model.supports[0].displacement = given;
    return intensity_factors(solve(model, arcs, 1e-8).arc_part());
  }

  TEST(UserMatrix, MayHaveItsBoundaryValuesApplied)
  {
    for (const bool eliminate_columns : {true, false})
      {
        ElasticModel<double> model(2, solid);
        prepare(model);
        model.assemble();
        std::map<types::global_dof_index, double> values;
        for_each_on_the_left(model, [&](const auto dof, const Point<2> &point,
                                        const unsigned int a) { values[dof] = given(point)[a]; });
        Vector<double> solution(model.rhs.size());
        MatrixTools::apply_boundary_values(values, model.matrix, solution, model.rhs,
                                           eliminate_columns);
        EXPECT_LT(relative_error(factors(model.body(), model.rhs), with_constraints()), 1e-7);
      }
  }

  TEST(UserMatrix, MayHoldTheBoundaryByAPenalty)
  {
    ElasticModel<double> model(2, solid);
    prepare(model);
    model.assemble();
    for_each_on_the_left(model, [&](const auto dof, const Point<2> &point, const unsigned int a) {
      model.matrix.add(dof, dof, 1e20);
      model.rhs[dof] += 1e20 * given(point)[a];
    });
    const BodySolution solution = model.body().solve(arcs, model.rhs, settings(1e-8));
    EXPECT_LT(error_of(solution, with_constraints()), 1e-3);
  }

  TEST(UserMatrix, MayRestOnSprings)
  {
    // The springs on the left side push back as the half-plane's own traction would.
    const Solution exact =
      half_plane(arcs, solid).solve(Load::remote_stress(SymmetricTensor<2, 2>({1, 0, 0})));
    for (const auto &stiffness : {std::array{3., 0.5}, {3., 0.}, {1e-5, 1e-5}})
      {
        ElasticModel<double> model(4, solid);
        make_block(model.mesh, 12);
        load_like(exact, {}, model, {3});
        model.tractions[0] = [&, own = model.tractions[0]](const Point<2>     &p,
                                                           const Tensor<1, 2> &n) {
          const auto u = to_pair<double>(exact.displacements({p})[0]), t = own(p, n);
          return std::array{t[0] + stiffness[0] * u[0], t[1] + stiffness[1] * u[1]};
        };
        model.assemble();
        FEFaceValues<2>                      values(model.mapping, model.fe, QGauss<1>(5),
                                                    update_values | update_JxW_values);
        std::vector<types::global_dof_index> dofs(model.fe.n_dofs_per_cell());
        for (const auto &cell : model.dof_handler.active_cell_iterators())
          if (cell->at_boundary(0))
            {
              values.reinit(cell, 0);
              cell->get_dof_indices(dofs);
              for (const unsigned int q : values.quadrature_point_indices())
                for (const unsigned int i : values.dof_indices())
                  for (const unsigned int j : values.dof_indices())
                    if (const unsigned int a = model.fe.system_to_component_index(i).first;
                        a == model.fe.system_to_component_index(j).first)
                      model.matrix.add(dofs[i], dofs[j],
                                       stiffness[a] * values.shape_value(i, q) *
                                         values.shape_value(j, q) * values.JxW(q));
            }
        const Body<double> body     = model.body();
        const BodySolution solution = body.solve(arcs, model.rhs, settings(1e-7));
        EXPECT_LT(error_of(solution, intensity_factors(exact)), 1e-5);
        EXPECT_NEAR(solution.evaluate({{1, -3}})[0].displacement[0].real(),
                    exact.displacements({{1, -3}})[0][0].real(), 1e-5 + 1e-7 / stiffness[0]);
        EXPECT_REFUSED(body.solve({Arc::segment(ArcKind::crack, {-2, -1}, {-1, -1})}, model.rhs),
                       "rests on springs");
      }
  }

  TEST(UserMatrix, MayBelongToAnElementOfTwoBases)
  {
    ElasticModel<double> model(2, solid);
    prepare(model);
    model.supports[0].displacement = given;
    model.assemble();
    DoFHandler<2> dofs(model.mesh);
    dofs.distribute_dofs(FESystem<2>(FE_Q<2>(2), 1, FE_Q<2>(2), 1));
    EXPECT_LT(relative_error(
                factors({model.mapping, dofs, model.constraints, model.matrix, solid}, model.rhs),
                with_constraints()),
              1e-7);
    dofs.distribute_dofs(FESystem<2>(FE_Q<2>(2), 1, FE_Q<2>(1), 1));
    EXPECT_REFUSED(
      Body<double>(model.mapping, dofs, model.constraints, Body<double>::Inverse(), solid),
      "the same FE_Q");
  }

  TEST(UserMatrix, OfAnotherMaterialIsNoticed)
  {
    for (const Material &other :
         {Material(2.02, 1.313, 0.9), Material(2.02, 1.3, 0.9), solid.in_plane_stress()})
      {
        ElasticModel<double> model(2, other);
        prepare(model);
        model.supports[0].displacement = given;
        model.assemble();
        model.material = solid;
        EXPECT_REFUSED(model.body(), "another material");

        SparseDirectUMFPACK factors;
        factors.initialize(model.matrix);
        const Body<double> body(
          model.mapping, model.dof_handler, model.constraints,
          [&](Vector<double> &dst, const Vector<double> &src) { factors.vmult(dst, src); }, solid);
        EXPECT_REFUSED(body.solve(arcs, model.rhs), "another material");
      }
  }
} // namespace
