// A branched crack: its tips, the angle at which both branches run straight on, and its panels.

#include <deal.II/hp/fe_values.h>

#include <arcwave/arrangement.h>
#include <arcwave/scattering_problem.h>
#include <arcwave/space.h>

#include <iostream>

using namespace dealii;
using namespace arcwave;

namespace
{
  const Material solid(2, 1, 1);
  const Load     tension = Load::remote_stress(SymmetricTensor<2, 2>({0, 1, 0}));

  // A polyline has true corners. The second arc begins on that corner, which makes it a junction.
  std::vector<Arc>
  fork(const double angle)
  {
    const double x = 0.2 * std::cos(angle), y = 0.2 * std::sin(angle);
    return {Arc::polyline(ArcKind::crack, {{-2, 0}, {0, 0}, {x, y}}),
            Arc::segment(ArcKind::crack, {0, 0}, {x, -y})};
  }

  // The panels are the cells of a deal.II mesh, so the opening is integrated like any field.
  double
  opened_area(const Solution &solution)
  {
    const ArcSpace                     space(solution);
    const Vector<std::complex<double>> opening = coefficients(solution, space.dof_handler());
    const hp::MappingCollection<1, 2>  mappings(space.mapping());
    hp::FEValues<1, 2>                 hp_values(mappings, space.dof_handler().get_fe_collection(),
                                                 space.quadrature(),
                                                 update_values | update_normal_vectors | update_JxW_values);
    double                             area = 0;
    for (const auto &cell : space.dof_handler().active_cell_iterators())
      {
        hp_values.reinit(cell);
        const FEValues<1, 2>                           &values = hp_values.get_present_fe_values();
        std::vector<Tensor<1, 2, std::complex<double>>> jumps(values.n_quadrature_points);
        values[FEValuesExtractors::Vector(0)].get_function_values(opening, jumps);

        for (const unsigned int q : values.quadrature_point_indices())
          area += (jumps[q] * values.normal_vector(q)).real() * values.JxW(q);
      }
    return area;
  }
} // namespace

int
main()
{
  const std::vector<Arc> arcs = fork(numbers::PI / 4);
  for (const Arrangement::Junction &junction : Arrangement(arcs).junctions())
    std::cout << junction.branches.size() << " branches meet at " << junction.point << '\n';

  // The solver cuts the arcs into panels, and refines those that the tips feel.
  const Solution solution = ScatteringProblem(arcs, solid, /*omega=*/0).solve(tension);
  std::cout << "error estimate " << solution.error_estimate() << '\n';
  for (const CrackTip &tip : solution.tips())
    std::cout << "arc " << tip.arc << ", tip " << tip.t << ": K_I " << tip.K_I.real() << '\n';
  std::cout << "opened area " << opened_area(solution) << '\n';

  // A tip runs straight on if it does not slide. The secant method finds that angle.
  const auto sliding = [](const double angle) {
    return ScatteringProblem(fork(angle), solid, 0).solve(tension).tips().back().K_II.real();
  };
  double before = 0.2, angle = 0.4, value_before = sliding(before);
  while (std::abs(angle - before) > 1e-6)
    {
      const double value = sliding(angle);
      const double step  = -value * (angle - before) / (value - value_before);
      before             = angle;
      value_before       = value;
      angle += step;
    }
  std::cout << "the branches run straight on at " << angle * 180 / numbers::PI << " degrees\n";
}
