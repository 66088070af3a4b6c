#include <deal.II/base/multithread_info.h>
#include <deal.II/base/quadrature_lib.h>
#include <deal.II/fe/fe_q.h>
#include <deal.II/fe/fe_system.h>
#include <deal.II/fe/mapping_q.h>
#include <deal.II/grid/grid_generator.h>
#include <deal.II/numerics/vector_tools_integrate_difference.h>
#include <deal.II/numerics/vector_tools_interpolate.h>

#include "fe/mixed_problem.h"

#include <arcwave/postprocessing.h>
#include <arcwave/space.h>

namespace
{
  using namespace dealii;
  using namespace arcwave;
  using namespace arcwave::testing;

  Solution
  solve(const Wave wave)
  {
    const auto polarization = wave == Wave::SH ? Polarization::anti_plane : Polarization::in_plane;
    return ScatteringProblem(mixed_arcs(), mixed_material(), 2,
                             at_degrees({24, 20, 16}, polarization))
      .solve(Load::plane_wave(wave, 0.7));
  }

  /// A field on a user's own mesh, away from the arcs.
  template <typename Number>
  struct Interpolant
  {
    Interpolant(const Function<2, Number> &field, const unsigned int n_cells)
    {
      GridGenerator::subdivided_hyper_cube(mesh, n_cells, 2.5, 3.5);
      dofs.reinit(mesh);
      dofs.distribute_dofs(FESystem<2>(FE_Q<2>(4), field.n_components));
      vector.reinit(dofs.n_dofs());
      VectorTools::interpolate(dofs, field, vector);
    }

    Triangulation<2> mesh;
    DoFHandler<2>    dofs;
    Vector<Number>   vector;
  };

  /// Gives the values in the patches by their names.
  template <int dim>
  struct Patches : DataOut<dim, 2>
  {
    double
    value(const std::string &name, const unsigned int patch, const unsigned int point) const
    {
      const std::vector<std::string> names = this->get_dataset_names();
      const auto                     place = std::find(names.begin(), names.end(), name);
      AssertThrow(place != names.end(), ExcMessage("There is no field " + name));
      return this->patches[patch].data(place - names.begin(), point);
    }

    bool
    all_finite() const
    {
      for (const auto &patch : this->patches)
        for (const auto &entry : patch.data)
          if (!std::isfinite(entry.value()))
            return false;
      return !this->patches.empty();
    }
  };

  TEST(FieldFunction, ConvergesUnderInterpolation)
  {
    for (const Wave wave : {Wave::P, Wave::SH})
      {
        const FieldFunction field(solve(wave), FieldPart::scattered);
        const auto error = [&](const unsigned int n_cells, const VectorTools::NormType norm) {
          const Interpolant<Complex> on_mesh(field, n_cells);
          Vector<double>             errors(on_mesh.mesh.n_active_cells());
          VectorTools::integrate_difference(on_mesh.dofs, on_mesh.vector, field, errors,
                                            QGauss<2>(6), norm);
          return errors.l2_norm();
        };
        EXPECT_NEAR(std::log2(error(2, VectorTools::L2_norm) / error(4, VectorTools::L2_norm)), 5,
                    0.2);
        EXPECT_NEAR(
          std::log2(error(2, VectorTools::H1_seminorm) / error(4, VectorTools::H1_seminorm)), 4,
          0.2);
      }
  }

  TEST(FieldFunction, GivesTheSameThroughEveryCall)
  {
    const Solution      solution = solve(Wave::S);
    const FieldFunction field(solution);
    const Point<2>      point(0.3, 0.8);
    const FieldSample   sample = solution.evaluate({point})[0];

    Vector<Complex>                      values(2);
    std::vector<FieldFunction::Gradient> gradients(2), gradient_list(1);
    std::vector<Complex>                 value_list(1);
    field.vector_value(point, values);
    field.vector_gradient(point, gradients);
    field.value_list({point}, value_list, 1);
    field.gradient_list({point}, gradient_list, 1);
    for (const Complex value : {field.value(point, 1), values[1], value_list[0]})
      EXPECT_LT(std::abs(value - sample.displacement[1]), 1e-12);
    for (const auto &gradient : {field.gradient(point, 1), gradients[1], gradient_list[0]})
      EXPECT_LT(std::abs(gradient[0] - sample.gradient[1][0]), 1e-12);

    EXPECT_REFUSED(field.value(point, 2), "none with the number 2");
    EXPECT_REFUSED(field.value_list({point, point}, value_list), "wrong size");
  }

  /// The real parts of a field, and then its imaginary parts.
  struct SplitField : Function<2>
  {
    explicit SplitField(const FieldFunction &field)
      : Function<2>(2 * field.n_components)
      , field(field)
    {}

    double
    value(const Point<2> &point, const unsigned int component) const override
    {
      const Complex z = field.value(point, component % field.n_components);
      return component < field.n_components ? z.real() : z.imag();
    }

    FieldFunction field;
  };

  TEST(WavePostprocessor, SeparatesPAndSWaves)
  {
    for (const Wave wave : {Wave::P, Wave::S})
      {
        const bool   shear = wave == Wave::S;
        const double k =
          (shear ? mixed_material().shear_wavenumber(2) : mixed_material().pressure_wavenumber(2))
            .real();
        const Interpolant<double> on_mesh(
          SplitField(FieldFunction(solve(wave), FieldPart::incident)), 3);
        const WavePostprocessor postprocessor;
        Patches<2>              out;
        out.add_data_vector(on_mesh.dofs, on_mesh.vector, postprocessor);
        out.build_patches();

        const double phase = k * 2.5 * (std::cos(0.7) + std::sin(0.7));
        EXPECT_NEAR(out.value("amplitude", 0, 0), 1, 1e-6);
        EXPECT_NEAR(out.value("phase_y", 0, 0), std::remainder(phase, 2 * numbers::PI), 1e-6);
        EXPECT_NEAR(out.value(shear ? "S_re" : "P_re", 0, 0), -k * std::sin(phase), 1e-4);
        EXPECT_NEAR(out.value(shear ? "S_amplitude" : "P_amplitude", 0, 0), k, 1e-4);
        EXPECT_NEAR(out.value(shear ? "P_amplitude" : "S_amplitude", 0, 0), 0, 1e-4);
      }
  }

  template <typename Number>
  void
  expect_the_same(const Solution            &solution,
                  const Interpolant<Number> &on_mesh,
                  const WavePostprocessor   &interpolated)
  {
    const WavePostprocessor exact(solution);
    Patches<2>              first, second;
    first.add_data_vector(on_mesh.dofs, on_mesh.vector, exact);
    second.add_data_vector(on_mesh.dofs, on_mesh.vector, interpolated);
    first.build_patches();
    second.build_patches();
    for (const std::string &name : exact.get_names())
      EXPECT_NEAR(first.value(name, 4, 1), second.value(name, 4, 1), 1e-4) << name;
  }

  template <typename Number>
  void
  expect_the_same_from_an_interpolant(const Solution &solution, const Function<2, Number> &field)
  {
    expect_the_same(solution, Interpolant<Number>(field, 3),
                    WavePostprocessor(solution.polarization()));
  }

  TEST(WavePostprocessor, GivesTheSameFromASolutionAndFromItsInterpolant)
  {
    const Solution in_plane = solve(Wave::P), anti_plane = solve(Wave::SH);
    expect_the_same_from_an_interpolant(in_plane, SplitField(FieldFunction(in_plane)));
    expect_the_same_from_an_interpolant(anti_plane, SplitField(FieldFunction(anti_plane)));
    expect_the_same_from_an_interpolant(anti_plane, FieldFunction(anti_plane));
    const Interpolant<Complex> on_mesh(FieldFunction(in_plane), 3);
    expect_the_same(in_plane, on_mesh,
                    WavePostprocessor(MappingQ<2>(1), on_mesh.dofs, on_mesh.vector));
    EXPECT_REFUSED(WavePostprocessor(MappingQ<2>(1), on_mesh.dofs, Vector<Complex>(3)),
                   "wrong size");
    // DataOut asserts wrongly that a gradient has no imaginary part: see WavePostprocessor.
#ifndef DEBUG
    expect_the_same_from_an_interpolant(in_plane, FieldFunction(in_plane));
#endif
  }

  TEST(DataOut, ShowsFiniteDensities)
  {
    for (const Wave wave : {Wave::P, Wave::SH})
      {
        const Solution     solution = solve(wave);
        const unsigned int axis     = wave == Wave::SH ? 2 : 0;
        Patches<1>         out;
        build_density_patches(out, solution, 8);
        EXPECT_TRUE(out.all_finite());
        EXPECT_NEAR(out.value("opening_re", 0, 6), solution.density(0, 0.5)[axis].real(), 1e-6);
        EXPECT_NEAR(out.value("force_im", 1, 2), solution.density(1, -0.5)[axis].imag(), 1e-6);
        EXPECT_EQ(out.value("opening_im", 2, 8), 0);
        EXPECT_EQ(out.value("force_re", 2, 3), 0);
        EXPECT_EQ(out.value("arc", 2, 3), 2);

        std::ostringstream file;
        out.write_vtk(file);
        EXPECT_THAT(file.str(), ::testing::HasSubstr("POINTS 27"));
        EXPECT_THAT(file.str(), ::testing::HasSubstr("force_re"));
      }
  }

  TEST(Library, StaysSilentAndLeavesMpiAndThreadsAlone)
  {
    const unsigned int n_threads = MultithreadInfo::n_threads();
    ::testing::internal::CaptureStdout();
    ::testing::internal::CaptureStderr();
    solve(Wave::P);
    EXPECT_EQ(::testing::internal::GetCapturedStdout() + ::testing::internal::GetCapturedStderr(),
              "");
    int started = 0;
    MPI_Initialized(&started);
    EXPECT_EQ(started, 0);
    EXPECT_EQ(MultithreadInfo::n_threads(), n_threads);
  }
} // namespace
