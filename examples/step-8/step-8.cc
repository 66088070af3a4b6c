// A fatigue crack grows from the edge of a sheet, and is drawn toward a hole. The sheet is meshed
// and factored once.

#include <deal.II/base/quadrature_lib.h>
#include <deal.II/dofs/dof_tools.h>
#include <deal.II/fe/fe_q.h>
#include <deal.II/fe/fe_system.h>
#include <deal.II/fe/fe_values.h>
#include <deal.II/fe/mapping_q.h>
#include <deal.II/grid/grid_generator.h>
#include <deal.II/lac/dynamic_sparsity_pattern.h>
#include <deal.II/numerics/matrix_tools.h>

#include <arcwave/body.h>

#include <fstream>
#include <iostream>

using namespace dealii;

// Lengths are in millimetres, and stresses in megapascals.
const arcwave::Material steel =
  arcwave::Material::from_young_modulus(210e3, 0.3, 7.85e-9).in_plane_stress();
constexpr double stress_range = 40, hole_radius = 10;

// 100 wide and 120 high, with the hole at the origin. It is clamped below and pulled above.
struct Sheet
{
  explicit Sheet(const unsigned int n_refinements)
  {
    GridGenerator::plate_with_a_hole(mesh, hole_radius, 20, 40, 40, 20, 40, {}, 0, 1, 1, 2,
                                     /*colorize=*/true);
    mesh.refine_global(n_refinements);
    dof_handler.distribute_dofs(fe);
    DynamicSparsityPattern entries(dof_handler.n_dofs());
    DoFTools::make_sparsity_pattern(dof_handler, entries);
    pattern.copy_from(entries);
    matrix.reinit(pattern);
    rhs.reinit(dof_handler.n_dofs());
    assemble();

    std::map<types::global_dof_index, double> clamped;
    for (const auto dof : DoFTools::extract_boundary_dofs(dof_handler, {}, {bottom}))
      clamped[dof] = 0;
    Vector<double> unused(rhs.size());
    MatrixTools::apply_boundary_values(clamped, matrix, unused, rhs);
  }

  void
  assemble();

  static constexpr types::boundary_id bottom = 2, top = 3;

  Triangulation<2>     mesh;
  const MappingQ<2>    mapping{3};
  const FESystem<2>    fe{FE_Q<2>(3), 2};
  DoFHandler<2>        dof_handler{mesh};
  SparsityPattern      pattern;
  SparseMatrix<double> matrix;
  Vector<double>       rhs;
};

void
Sheet::assemble()
{
  FEValues<2> values(mapping, fe, QGauss<2>(fe.degree + 1), update_gradients | update_JxW_values);
  FEFaceValues<2>                      face_values(mapping, fe, QGauss<1>(fe.degree + 1),
                                                   update_values | update_JxW_values);
  const FEValuesExtractors::Vector     u(0);
  std::vector<types::global_dof_index> dofs(fe.n_dofs_per_cell());
  // The lambda of a sheet is already that of plane stress.
  const SymmetricTensor<4, 2> stiffness =
    steel.lambda().real() * outer_product(unit_symmetric_tensor<2>(), unit_symmetric_tensor<2>()) +
    2 * steel.mu().real() * identity_tensor<2>();

  for (const auto &cell : dof_handler.active_cell_iterators())
    {
      FullMatrix<double> cell_matrix(dofs.size());
      values.reinit(cell);
      cell->get_dof_indices(dofs);
      for (const unsigned int q : values.quadrature_point_indices())
        for (const unsigned int i : values.dof_indices())
          {
            const auto stress = stiffness * values[u].symmetric_gradient(i, q) * values.JxW(q);
            for (const unsigned int j : values.dof_indices())
              cell_matrix(i, j) += stress * values[u].symmetric_gradient(j, q);
          }
      matrix.add(dofs, cell_matrix);
      for (const auto &face : cell->face_iterators())
        if (face->boundary_id() == top)
          {
            face_values.reinit(cell, face);
            for (const unsigned int q : face_values.quadrature_point_indices())
              for (const unsigned int i : face_values.dof_indices())
                rhs[dofs[i]] += stress_range * face_values[u].value(i, q)[1] * face_values.JxW(q);
          }
    }
}

// The corners of a crack from its mouth to its tip, and the cycles after which the tip was there.
struct Growth
{
  std::vector<Point<2>> path{{-40, 13}, {-35, 13}};
  std::vector<double>   cycles{0, 0};
};

Growth
grow(const arcwave::Body<double> &body,
     const Vector<double>        &rhs,
     const double                 step,
     std::ostream                *vtu = nullptr)
{
  // Paris's law da/dN = C (range of K)^3, with a C of 1e-11 in metres.
  constexpr double paris_constant = 3.16e-13, extension = 32;

  arcwave::ScatteringProblem::AdditionalData data;
  data.tolerance = 1e-4;
  Growth growth;
  double heading = 0, last_pace = 0;
  for (long k = 0, n_steps = std::lround(extension / step);; ++k)
    {
      // The first point lies on the boundary, so the crack has one tip.
      const arcwave::BodySolution solution =
        body.solve({arcwave::Arc::polyline(arcwave::ArcKind::crack, growth.path)}, rhs, data);
      AssertThrow(solution.converged(), ExcMessage("The crack missed its tolerance."));
      const double K_I = solution.tips()[0].K_I.real(), K_II = solution.tips()[0].K_II.real();

      // The angle of the largest hoop stress, and the intensity of that stress (Erdogan and Sih).
      const double turn = 2 * std::atan(-2 * K_II / (K_I + std::sqrt(K_I * K_I + 8 * K_II * K_II)));
      const double K =
        std::cos(turn / 2) * (K_I * std::pow(std::cos(turn / 2), 2) - 1.5 * K_II * std::sin(turn));

      // The cycles for a millimetre fall about exponentially along a step.
      const double pace = 1 / (paris_constant * std::pow(K, 3));
      if (k > 0)
        growth.cycles.push_back(growth.cycles.back() +
                                step * (last_pace - pace) / std::log(last_pace / pace));
      last_pace = pace;
      if (k == n_steps)
        {
          if (vtu != nullptr)
            solution.write_vtu(*vtu);
          return growth;
        }
      heading += turn;
      growth.path.push_back(growth.path.back() +
                            step * Point<2>(std::cos(heading), std::sin(heading)));
    }
}

// The largest distance between the corners of a path and the same of another, over its length.
double
deviation(const Growth &coarse, const Growth &fine)
{
  const std::size_t stride  = (fine.path.size() - 2) / (coarse.path.size() - 2);
  double            largest = 0, length = 0;
  for (std::size_t k = 1; k < coarse.path.size(); ++k)
    {
      largest = std::max(largest, coarse.path[k].distance(fine.path[1 + stride * (k - 1)]));
      length += coarse.path[k].distance(coarse.path[k - 1]);
    }
  return largest / length;
}

// The part of the sheet round the crack, with the thousands of cycles at every fourth corner.
void
draw(const Growth &growth, std::ostream &svg)
{
  svg << "<svg xmlns='http://www.w3.org/2000/svg' viewBox='-44 -26 64 40' font-family='sans-serif' "
      << "font-size='1.5' text-anchor='middle'><rect x='-44' y='-26' width='64' height='40' "
         "fill='white'/>"
      << "<path d='M-40 -26V14H20V-26' fill='#e4e9ee'/><path d='M-40 -26V14' stroke='black' "
         "stroke-width='0.15'/>"
      << "<circle r='" << hole_radius << "' fill='white' stroke='black' stroke-width='0.15'/>"
      << "<text x='-20' y='-23'>thousands of cycles</text>"
      << "<polyline fill='none' stroke='firebrick' stroke-width='0.3' points='";
  for (const Point<2> &point : growth.path)
    svg << point[0] << ',' << -point[1] << ' ';
  svg << "'/>";
  for (std::size_t k = 1; k < growth.path.size(); k += 4)
    svg << "<circle r='0.4' fill='firebrick' cx='" << growth.path[k][0] << "' cy='"
        << -growth.path[k][1] << "'/><text x='" << growth.path[k][0] << "' y='"
        << -growth.path[k][1] - 1.5 << "'>" << std::lround(growth.cycles[k] / 1000) << "</text>";
  svg << "</svg>\n";
}

int
main()
{
  // The clamp is in the matrix, so there are no constraints.
  const AffineConstraints<double> none;
  const Sheet                     sheet(2);
  const arcwave::Body<double>     body(sheet.mapping, sheet.dof_handler, none, sheet.matrix, steel);

  std::ofstream vtu("sheet.vtu"), svg("path.svg");
  const Growth  growth = grow(body, sheet.rhs, 2, &vtu);
  draw(growth, svg);
  for (std::size_t k = 1; k < growth.path.size(); k += 4)
    std::cout << "tip at " << growth.path[k] << " after " << growth.cycles[k] / 1000
              << " thousand cycles\n";

  // Two checks, of which only the second needs another mesh.
  const Growth halved = grow(body, sheet.rhs, 1);
  std::cout << "half the step moves the path by " << deviation(growth, halved)
            << " of its length, and the life by " << halved.cycles.back() / growth.cycles.back() - 1
            << '\n';
  const Sheet  finer(3);
  const Growth refined =
    grow({finer.mapping, finer.dof_handler, none, finer.matrix, steel}, finer.rhs, 2);
  std::cout << "a finer mesh moves the path by " << deviation(growth, refined)
            << " of its length, and the life by "
            << refined.cycles.back() / growth.cycles.back() - 1 << '\n';
}
