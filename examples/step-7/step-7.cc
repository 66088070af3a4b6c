// A Rayleigh wave meets a crack that breaks the surface: what it reflects, what it lets through,
// and what it sends into the depth.

#include <deal.II/grid/grid_generator.h>
#include <deal.II/numerics/data_out.h>

#include <arcwave/scattering_problem.h>

#include <fstream>
#include <iomanip>
#include <iostream>

using namespace dealii;
using namespace arcwave;

namespace
{
  // Steel at 2 MHz, in millimetres, microseconds and milligrams.
  const Material   steel = Material::from_wave_speeds(5.9, 3.2, 7.85);
  constexpr double omega = 2 * numbers::PI * 2;

  // A crack that ends on the surface has a mouth there, and one tip.
  Solution
  scatter(const double depth)
  {
    ScatteringProblem::AdditionalData data;
    data.tolerance = 1e-6;
    data.surface   = Surface{/*level=*/0, /*thickness=*/{}};
    return ScatteringProblem({Arc::segment(ArcKind::crack, {0, 0}, {0, -depth})}, steel, omega,
                             data)
      .solve(Load::rayleigh_wave(/*angle=*/0));
  }

  // The mesh only says where to look. Its cells lie on both sides of the crack.
  void
  write_field(const Solution &solution, const double wavelength)
  {
    Triangulation<2> mesh;
    GridGenerator::subdivided_hyper_rectangle(mesh, {120, 50}, {-3 * wavelength, -2.5 * wavelength},
                                              {3 * wavelength, 0});
    std::vector<Point<2>> centres;
    for (const auto &cell : mesh.active_cell_iterators())
      centres.push_back(cell->center());
    Vector<double> vertical(mesh.n_active_cells());
    unsigned int   k = 0;
    for (const auto &displacement : solution.displacements(centres))
      vertical[k++] = displacement[1].real();

    DataOut<2> data_out;
    data_out.attach_triangulation(mesh);
    data_out.add_data_vector(vertical, "uy");
    data_out.build_patches();
    std::ofstream file("field.vtu");
    data_out.write_vtu(file);
  }
} // namespace

int
main()
{
  const double wavelength = 2 * numbers::PI / steel.rayleigh_wavenumber(omega).real();
  std::cout << std::fixed << std::setprecision(4) << "Rayleigh wavelength " << wavelength << " mm\n"
            << "depth  reflected  transmitted  into the depth  sum of the powers\n";
  for (const double depth : {0.05, 0.1, 0.2, 0.35, 0.5, 0.7, 1., 1.5})
    {
      const Solution solution = scatter(depth * wavelength);
      // These are scattered waves. Beyond the crack, the incident one adds its amplitude of 1.
      const RayleighWaves waves       = solution.rayleigh_waves();
      const double        reflected   = std::abs(waves.left);
      const double        transmitted = std::abs(1. + waves.right);
      const EnergyBalance powers      = solution.energy_balance();
      const double        lost        = (powers.pressure + powers.shear) / powers.incident;
      std::cout << depth << "  " << reflected << "  " << transmitted << "  " << lost << "  "
                << reflected * reflected + transmitted * transmitted + lost << '\n';
    }
  write_field(scatter(0.7 * wavelength), wavelength);
}
