// A vibrating plate with a hole and three cracks. One crack moves, and the plate is factored once.

#include <deal.II/base/quadrature_lib.h>
#include <deal.II/dofs/dof_tools.h>
#include <deal.II/fe/fe_q.h>
#include <deal.II/fe/fe_system.h>
#include <deal.II/fe/fe_values.h>
#include <deal.II/fe/mapping_q.h>
#include <deal.II/grid/grid_generator.h>
#include <deal.II/lac/dynamic_sparsity_pattern.h>
#include <deal.II/lac/sparse_direct.h>

#include <arcwave/body.h>

#include <fstream>
#include <iostream>

using namespace dealii;
using Complex = std::complex<double>;

// The loss makes the moduli complex, and with them the matrix.
const arcwave::Material material(2, 1, 1, /*loss_factor=*/0.02);
constexpr double        omega = 0.4;

// A plate of 4 by 4, on rollers at the bottom and pulled to and fro at the top.
struct Part
{
  Part()
  {
    GridGenerator::plate_with_a_hole(mesh, 0.5, 1, 1, 1, 1, 1, {}, 0, 1, 1, 2, /*colorize=*/true);
    mesh.refine_global(2);
    dof_handler.distribute_dofs(fe);
    DoFTools::make_zero_boundary_constraints(dof_handler, bottom, constraints,
                                             ComponentMask(std::vector{false, true}));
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

  static constexpr types::boundary_id bottom = 2, top = 3;

  Triangulation<2>           mesh;
  const MappingQ<2>          mapping{3};
  const FESystem<2>          fe{FE_Q<2>(3), 2};
  DoFHandler<2>              dof_handler{mesh};
  AffineConstraints<Complex> constraints;
  SparsityPattern            pattern;
  SparseMatrix<Complex>      matrix;
  Vector<Complex>            rhs;
};

void
Part::assemble()
{
  FEValues<2>                          values(mapping, fe, QGauss<2>(fe.degree + 1),
                                              update_values | update_gradients | update_JxW_values);
  FEFaceValues<2>                      face_values(mapping, fe, QGauss<1>(fe.degree + 1),
                                                   update_values | update_JxW_values);
  const FEValuesExtractors::Vector     u(0);
  const unsigned int                   n = fe.n_dofs_per_cell();
  std::vector<types::global_dof_index> dofs(n);
  std::vector<SymmetricTensor<2, 2>>   strain(n);
  std::vector<Tensor<1, 2>>            shape(n);
  const Complex                        lambda = material.lambda(), mu = material.mu();
  const double                         inertia = material.density() * omega * omega;

  for (const auto &cell : dof_handler.active_cell_iterators())
    {
      FullMatrix<Complex> cell_matrix(n);
      Vector<Complex>     cell_rhs(n);
      values.reinit(cell);
      for (const unsigned int q : values.quadrature_point_indices())
        for (unsigned int i = 0; i < n; ++i)
          {
            strain[i] = values[u].symmetric_gradient(i, q);
            shape[i]  = values[u].value(i, q);
            for (unsigned int j = 0; j <= i; ++j)
              cell_matrix(j, i) = cell_matrix(i, j) +=
                (lambda * trace(strain[i]) * trace(strain[j]) + 2. * mu * (strain[i] * strain[j]) -
                 inertia * (shape[i] * shape[j])) *
                values.JxW(q);
          }
      for (const auto &face : cell->face_iterators())
        if (face->boundary_id() == top)
          {
            face_values.reinit(cell, face);
            for (const unsigned int q : face_values.quadrature_point_indices())
              for (unsigned int i = 0; i < n; ++i)
                cell_rhs[i] += face_values[u].value(i, q)[1] * face_values.JxW(q);
          }
      cell->get_dof_indices(dofs);
      constraints.distribute_local_to_global(cell_matrix, cell_rhs, dofs, matrix, rhs);
    }
}

// Draws |K_I| in blue and |K_II| in orange over heights from -1.5 to 1.5.
void
plot(const std::vector<std::array<double, 3>> &rows, std::ostream &svg)
{
  double highest = 0;
  for (const auto &row : rows)
    highest = std::max({highest, row[1], row[2]});
  svg << "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 560 360' font-family='sans-serif' "
      << "font-size='13' text-anchor='middle'><rect width='560' height='360' fill='white'/>"
      << "<path d='M60 20V300H540' fill='none' stroke='black'/>"
      << "<text x='300' y='345'>height of the moving crack</text>";
  for (int k = -3; k <= 3; ++k)
    svg << "<text x='" << 300 + 80 * k << "' y='320'>" << k / 2. << "</text>";
  for (int k = 0; k < highest; ++k)
    svg << "<text x='40' y='" << 304 - 270 * k / highest << "'>" << k << "</text>";
  for (const int mode : {1, 2})
    {
      const char *colour = mode == 1 ? "steelblue" : "darkorange";
      svg << "<text x='510' y='" << 20 * mode << "' fill='" << colour << "'>|K_"
          << (mode == 1 ? "I" : "II") << "|</text><polyline fill='none' stroke-width='2' stroke='"
          << colour << "' points='";
      for (const auto &row : rows)
        svg << 300 + 160 * row[0] << ',' << 300 - 270 * row[mode] / highest << ' ';
      svg << "'/>";
    }
  svg << "</svg>\n";
}

int
main()
{
  using arcwave::Arc;
  using arcwave::ArcKind;
  const Part part;

  // This time the factorisation is our own. The body only needs a function that applies it.
  SparseDirectUMFPACK factors;
  factors.initialize(part.matrix);
  const auto inverse = [&](Vector<Complex> &dst, const Vector<Complex> &src) {
    dst = src;
    factors.solve(dst);
  };
  const arcwave::Body<Complex> body(part.mapping, part.dof_handler, part.constraints, inverse,
                                    material, omega);

  arcwave::ScatteringProblem::AdditionalData data;
  data.tolerance = 1e-6;
  std::vector<std::array<double, 3>> rows;
  for (int position = -5; position <= 5; ++position)
    {
      const double           height = position / 4.;
      const std::vector<Arc> cracks{
        Arc::segment(ArcKind::crack, {0.8, height}, {1.5, height}),
        Arc::segment(ArcKind::crack, {-1.5, -0.3}, {-0.8, 0.1}),
        Arc::from_formulas(ArcKind::crack, "0.4*t - 0.3", "1.1 + 0.15*t^2")};
      const arcwave::BodySolution solution = body.solve(cracks, part.rhs, data);

      // The first tip is that of the moving crack which faces the hole.
      const arcwave::CrackTip tip = solution.tips()[0];
      rows.push_back({{height, std::abs(tip.K_I), std::abs(tip.K_II)}});
      std::cout << "height " << height << ": |K_I| " << rows.back()[1] << ", |K_II| "
                << rows.back()[2] << ", error estimate " << solution.error_estimate() << '\n';
      if (position == 0)
        {
          std::ofstream file("part.vtu");
          solution.write_vtu(file);
        }
    }
  std::ofstream file("factors.svg");
  plot(rows, file);
}
