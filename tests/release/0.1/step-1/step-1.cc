// One crack, from its geometry to a picture of the waves around it.

#include <deal.II/fe/fe_dgq.h>
#include <deal.II/grid/grid_generator.h>

#include <arcwave/postprocessing.h>
#include <arcwave/scattering_problem.h>

#include <fstream>
#include <iostream>

int
main()
{
  using namespace dealii;
  using namespace arcwave;

  // An arc is any smooth curve r(t) for t in [-1, 1]. The material is lambda, mu and the density.
  const Arc crack(ArcKind::crack, [](double t) { return Point<2>(t, 0.3 * std::sin(2 * t)); });
  ScatteringProblem problem({crack}, Material(2, 1, 1), /*omega=*/12);

  // The solver chooses the degree that meets the tolerance, which is 1e-8 by default.
  const Solution solution = problem.solve(Load::plane_wave(Wave::P, numbers::PI / 3));
  std::cout << "error estimate " << solution.error_estimate() << '\n';
  for (const CrackTip &tip : solution.tips())
    std::cout << "tip " << tip.t << ": K_I " << tip.K_I << ", K_II " << tip.K_II << '\n';

  // The mesh only says where to look, and knows nothing of the crack.
  Triangulation<2> mesh;
  GridGenerator::subdivided_hyper_cube(mesh, 25, -2.5, 2.5);
  DoFHandler<2> dof_handler(mesh);
  dof_handler.distribute_dofs(FE_DGQ<2>(0));
  const Vector<double>    unused(dof_handler.n_dofs());
  const WavePostprocessor waves(solution);

  DataOut<2> data_out;
  data_out.add_data_vector(dof_handler, unused, waves);
  data_out.build_patches(8);
  std::ofstream file("field.vtu");
  data_out.write_vtu(file);
}
