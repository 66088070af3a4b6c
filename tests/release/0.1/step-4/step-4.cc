// An ordinary deal.II program for a plate under tension, and the few lines that put a crack in it.

#include <deal.II/base/quadrature_lib.h>
#include <deal.II/dofs/dof_tools.h>
#include <deal.II/fe/fe_q.h>
#include <deal.II/fe/fe_system.h>
#include <deal.II/fe/fe_values.h>
#include <deal.II/fe/mapping_q.h>
#include <deal.II/grid/grid_generator.h>
#include <deal.II/lac/dynamic_sparsity_pattern.h>

#include <arcwave/body.h>

#include <fstream>
#include <iostream>

using namespace dealii;

constexpr double lambda = 2, mu = 1;

// The plate is 2 wide and 8 high, and a unit traction pulls at its ends. It knows of no crack.
struct Plate
{
  Plate()
  {
    GridGenerator::subdivided_hyper_rectangle(mesh, {8, 32}, {-1, -4}, {1, 4}, /*colorize=*/true);
    dof_handler.distribute_dofs(fe);
    // Nothing holds the plate. arcwave deals with its rigid motions.
    constraints.close();
    DynamicSparsityPattern entries(dof_handler.n_dofs());
    DoFTools::make_sparsity_pattern(dof_handler, entries, constraints);
    pattern.copy_from(entries);
    matrix.reinit(pattern);
    rhs.reinit(dof_handler.n_dofs());
    assemble();
  }

  void
  assemble();

  Triangulation<2>          mesh;
  const MappingQ<2>         mapping{1};
  const FESystem<2>         fe{FE_Q<2>(4), 2};
  DoFHandler<2>             dof_handler{mesh};
  AffineConstraints<double> constraints;
  SparsityPattern           pattern;
  SparseMatrix<double>      matrix;
  Vector<double>            rhs;
};

void
Plate::assemble()
{
  FEValues<2> values(mapping, fe, QGauss<2>(fe.degree + 1), update_gradients | update_JxW_values);
  FEFaceValues<2>                      face_values(mapping, fe, QGauss<1>(fe.degree + 1),
                                                   update_values | update_normal_vectors | update_JxW_values);
  const FEValuesExtractors::Vector     u(0);
  const unsigned int                   n = fe.n_dofs_per_cell();
  std::vector<types::global_dof_index> dofs(n);

  // All cells are alike, and so have the same matrix.
  FullMatrix<double> cell_matrix(n);
  values.reinit(dof_handler.begin_active());
  for (const unsigned int q : values.quadrature_point_indices())
    for (unsigned int i = 0; i < n; ++i)
      for (unsigned int j = 0; j < n; ++j)
        cell_matrix(i, j) +=
          (lambda * values[u].divergence(i, q) * values[u].divergence(j, q) +
           2 * mu * values[u].symmetric_gradient(i, q) * values[u].symmetric_gradient(j, q)) *
          values.JxW(q);

  for (const auto &cell : dof_handler.active_cell_iterators())
    {
      Vector<double> cell_rhs(n);
      for (const auto &face : cell->face_iterators())
        if (face->boundary_id() == 2 || face->boundary_id() == 3)
          {
            face_values.reinit(cell, face);
            for (const unsigned int q : face_values.quadrature_point_indices())
              for (unsigned int i = 0; i < n; ++i)
                cell_rhs[i] +=
                  face_values[u].value(i, q) * face_values.normal_vector(q) * face_values.JxW(q);
          }
      cell->get_dof_indices(dofs);
      constraints.distribute_local_to_global(cell_matrix, cell_rhs, dofs, matrix, rhs);
    }
}

// Tada's fit to Isida's K_I / sqrt(pi a) for a long strip of half width 1, which is good to 0.1%.
double
handbook_factor(const double a)
{
  return (1 - 0.025 * a * a + 0.06 * std::pow(a, 4)) / std::sqrt(std::cos(numbers::PI * a / 2));
}

int
main()
{
  const Plate plate;

  // This is all that is new. The body factors the matrix once, and then takes any cracks.
  const arcwave::Body<double> body(plate.mapping, plate.dof_handler, plate.constraints,
                                   plate.matrix, arcwave::Material(lambda, mu, 1));
  for (const double a : {0.1, 0.3, 0.7, 0.5})
    {
      const auto crack = arcwave::Arc::segment(arcwave::ArcKind::crack, {-a, 0}, {a, 0});
      const arcwave::BodySolution solution = body.solve({crack}, plate.rhs);

      std::cout << "a = " << a << ": factor "
                << solution.tips()[0].K_I.real() / std::sqrt(numbers::PI * a) << ", handbook "
                << handbook_factor(a) << ", error estimate " << solution.error_estimate() << '\n';
      std::ofstream file("plate.vtu");
      solution.write_vtu(file);
    }
}
