// The spaces by hand: a crack under a pressure that varies along it.

#include <deal.II/base/convergence_table.h>
#include <deal.II/fe/fe_system.h>
#include <deal.II/fe/fe_values.h>
#include <deal.II/lac/packaged_operation.h>
#include <deal.II/lac/solver_gmres.h>

#include <arcwave/galerkin_system.h>
#include <arcwave/space.h>

#include <fstream>
#include <iostream>

using namespace dealii;
using namespace arcwave;

// The pressure is highest near the middle of the crack.
double
pressure(const Point<2> &point)
{
  return 1 / (1 + 4 * point.square());
}

// The usual loop. A pressure p is the traction -p nu, and the quadrature rule suits the square root
// in the shape functions.
ComplexVector
assemble_right_hand_side(const MappingArc &mapping, const DoFHandler<1, 2> &dof_handler)
{
  const FiniteElement<1, 2>           &fe = dof_handler.get_fe();
  FEValues<1, 2>                       values(mapping, fe, QChebyshevSecondKind(2 * fe.degree + 40),
                                              update_values | update_quadrature_points | update_normal_vectors |
                                                update_JxW_values);
  const FEValuesExtractors::Vector     opening(0);
  std::vector<types::global_dof_index> dofs(fe.n_dofs_per_cell());
  ComplexVector                        rhs(dof_handler.n_dofs());
  for (const auto &cell : dof_handler.active_cell_iterators())
    {
      values.reinit(cell);
      cell->get_dof_indices(dofs);
      for (const unsigned int q : values.quadrature_point_indices())
        for (const unsigned int i : values.dof_indices())
          rhs[dofs[i]] -= pressure(values.quadrature_point(q)) *
                          (values[opening].value(i, q) * values.normal_vector(q)) * values.JxW(q);
    }
  return rhs;
}

// Returns the coefficients of the opening, on a DoFHandler that gets the given degree.
ComplexVector
solve(const std::vector<Arc> &arcs, const unsigned int degree, DoFHandler<1, 2> &dof_handler)
{
  dof_handler.distribute_dofs(FESystem<1, 2>(FE_Crack(degree), 2));

  ScatteringProblem::AdditionalData data;
  data.degrees   = {degree};
  data.tolerance = 1e-13;
  ScatteringProblem    problem(arcs, Material(2, 1, 1), /*omega=*/5, data);
  const GalerkinSystem system(problem, dof_handler);

  // deal.II's Krylov solvers are real, so they get the real-equivalent form of the operator W.
  ReductionControl            control(100, 0, 1e-13);
  SolverGMRES<Vector<double>> gmres(control);
  const auto                  inverse = inverse_operator(system.matrix().real_operator(), gmres,
                                                         system.preconditioner().real_operator());
  const Vector<double> rhs = real_form(assemble_right_hand_side(MappingArc(arcs), dof_handler));
  return complex_form(inverse * rhs);
}

int
main()
{
  const std::vector<Arc> arcs{Arc::from_formulas(ArcKind::crack, "t", "0.3*sin(2*t)")};
  Triangulation<1, 2>    mesh;
  make_triangulation(arcs, mesh);

  DoFHandler<1, 2>    finest(mesh);
  const ComplexVector exact = solve(arcs, 120, finest);

  ConvergenceTable table;
  for (unsigned int degree = 8; degree <= 56; degree += 8)
    {
      DoFHandler<1, 2>    dof_handler(mesh);
      const ComplexVector opening = solve(arcs, degree, dof_handler);
      ComplexVector       error   = transfer(dof_handler, opening, finest);
      error -= exact;
      table.add_value("degree", degree);
      table.add_value("unknowns", dof_handler.n_dofs());
      table.add_value("error", energy_norm(finest, error) / energy_norm(finest, exact));
    }
  table.set_scientific("error", true);
  table.set_precision("error", 1);
  table.write_text(std::cout);
  std::ofstream file("errors.txt");
  table.write_text(file);
}
