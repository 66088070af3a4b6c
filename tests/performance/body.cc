// A square plate of side 2 under tension, with a centre crack of length 1: by the coupling, and by
// plain finite elements on a slit mesh. Both have the same assembly and the same direct solver, and
// each gets the degree and the mesh with which it is quickest.

#include <deal.II/base/quadrature_lib.h>
#include <deal.II/grid/grid_generator.h>

#include "app/elastic_model.h"
#include "base/errors.h"
#include "coupling/factorization.h"
#include "performance/yardstick.h"
#include "support/problems.h"

#include <optional>

namespace
{
  using namespace dealii;
  using namespace arcwave;
  using namespace arcwave::testing;
  using Model = app::ElasticModel<double>;

  constexpr double lambda = 2, mu = 1, wanted_error = 1e-5;
  const Material   material(lambda, mu, 1);

  void
  pull_and_assemble(Model &model)
  {
    for (const auto &face : model.mesh.active_face_iterators())
      if (std::abs(face->center()[1]) > 1 - 1e-9)
        face->set_boundary_id(1);
    model.tractions[1] = [](const Point<2> &, const Tensor<1, 2> &normal) {
      return Model::Pair{{0, normal[1]}};
    };
    model.assemble();
  }

  double
  intensity(const Body<double> &body,
            const Model        &model,
            const double        height,
            const double        tolerance)
  {
    const Arc crack = Arc::segment(ArcKind::crack, {-0.5, height}, {0.5, height});
    return body.solve({crack}, model.rhs, settings(tolerance)).tips()[1].K_I.real();
  }

  double
  by_coupling(const unsigned int degree, const unsigned int n_cells, const double tolerance)
  {
    Model model(degree, material);
    GridGenerator::subdivided_hyper_cube(model.mesh, n_cells, -1, 1);
    pull_and_assemble(model);
    return intensity(model.body(), model, 0, tolerance);
  }

  /// Four by four cells, whose middle vertex is doubled, and then halved towards both tips.
  void
  make_slit_mesh(const unsigned int n_levels, const bool has_wide_rings, Triangulation<2> &mesh)
  {
    std::vector<Point<2>>    vertices;
    std::vector<CellData<2>> cells;
    for (unsigned int j = 0; j < 5; ++j)
      for (unsigned int i = 0; i < 5; ++i)
        {
          vertices.emplace_back(i / 2. - 1, j / 2. - 1);
          if (const unsigned int k = i + 5 * j; i < 4 && j < 4)
            cells.emplace_back().vertices = {k == 12 ? 25 : k, k == 11 ? 25 : k + 1, k + 5, k + 6};
        }
    vertices.emplace_back(0, 0);
    mesh.create_triangulation(vertices, cells, {});
    for (unsigned int level = 0; level < n_levels; ++level)
      {
        for (const auto &cell : mesh.active_cell_iterators())
          if (const Point<2> centre = cell->center();
              std::max(std::abs(std::abs(centre[0]) - 0.5), std::abs(centre[1])) <
              std::ldexp(has_wide_rings ? 1 : 0.5, -static_cast<int>(level)))
            cell->set_refine_flag();
        mesh.execute_coarsening_and_refinement();
      }
  }

  /// The domain form, with a weight that falls from 1 to 0 between the squares of half sides 1/4
  /// and 1/2 round the right tip.
  double
  j_integral(const Model &model, const Vector<double> &displacement)
  {
    FEValues<2>               values(model.mapping, model.fe, QGauss<2>(model.fe.degree + 1),
                                     update_gradients | update_quadrature_points | update_JxW_values);
    std::vector<Tensor<2, 2>> gradients(values.n_quadrature_points);
    const Point<2>            tip(0.5, 0);
    const auto weight = [](const double s) { return std::clamp(2 - 4 * std::abs(s), 0., 1.); };
    const auto slope = [](const double s) { return std::abs(s) < 0.25 ? 0 : std::copysign(4, -s); };
    double     sum   = 0;
    for (const auto &cell : model.dof_handler.active_cell_iterators())
      {
        const Tensor<1, 2> offset = cell->center() - tip;
        if (const double ring = std::max(std::abs(offset[0]), std::abs(offset[1]));
            ring < 0.25 || ring > 0.5)
          continue;
        values.reinit(cell);
        values[FEValuesExtractors::Vector(0)].get_function_gradients(displacement, gradients);
        for (const unsigned int q : values.quadrature_point_indices())
          {
            const Tensor<1, 2> x = values.quadrature_point(q) - tip;
            const Point<2>     rise(slope(x[0]) * weight(x[1]), weight(x[0]) * slope(x[1]));
            const auto         strain = symmetrize(gradients[q]);
            const auto         stress =
              lambda * trace(strain) * unit_symmetric_tensor<2>() + 2 * mu * strain;
            sum += (transpose(gradients[q])[0] * (stress * rise) - stress * strain / 2 * rise[0]) *
                   values.JxW(q);
          }
      }
    return sum;
  }

  double
  by_slit_mesh(const unsigned int degree, const unsigned int n_levels, const bool has_wide_rings)
  {
    Model model(degree, material);
    make_slit_mesh(n_levels, has_wide_rings, model.mesh);
    pull_and_assemble(model);

    // Three springs at the lower corners hold the plate, and a load in balance leaves them slack.
    std::vector<Index> springs;
    for (const auto &cell : model.dof_handler.active_cell_iterators())
      if (cell->vertex(0) == Point<2>(-1, -1))
        springs.insert(springs.end(), {cell->vertex_dof_index(0, 0), cell->vertex_dof_index(0, 1)});
      else if (cell->vertex(1) == Point<2>(1, -1))
        springs.push_back(cell->vertex_dof_index(1, 1));
    Vector<double> displacement(model.rhs.size());
    arcwave::internal::Factorization<double>(model.matrix, springs)
      .solve(displacement.data(), model.rhs.data());
    model.constraints.distribute(displacement);
    return std::sqrt(j_integral(model, displacement) * 4 * mu * (lambda + mu) / (lambda + 2 * mu));
  }

  struct Contender
  {
    double                seconds = HUGE_VAL;
    std::function<void()> solve;
  };

  /// Tries each degree on the coarsest mesh that is accurate together with the next, so that no
  /// lucky cancellation counts, and keeps the quickest.
  void
  tune(const char                                              *name,
       const double                                             exact,
       const std::function<double(unsigned int, unsigned int)> &solve,
       Contender                                               &best)
  {
    for (unsigned int degree = 3; degree <= 6; ++degree)
      for (unsigned int fineness = 1, n_accurate = 0; fineness <= 17; ++fineness)
        {
          n_accurate =
            std::abs(solve(degree, fineness) / exact - 1) <= wanted_error ? n_accurate + 1 : 0;
          if (n_accurate < 2)
            continue;
          const auto   tuned   = [=] { solve(degree, fineness - 1); };
          const double seconds = best_seconds(3, tuned);
          std::printf("  %s, degree %u, fineness %u: %.1f ms\n", name, degree, fineness - 1,
                      1000 * seconds);
          if (seconds < best.seconds)
            best = {seconds, tuned};
          break;
        }
  }

  void
  compare_with_slit_mesh()
  {
    const double exact = by_coupling(7, 12, 1e-11);
    report_at_most("K_I: difference of the two methods when both are overdone",
                   std::abs(by_slit_mesh(6, 16, true) / exact - 1), wanted_error / 10);
    Contender coupled, plain;
    tune(
      "coupling", exact,
      [](unsigned int degree, unsigned int n_cells) {
        return by_coupling(degree, n_cells, wanted_error);
      },
      coupled);
    for (const bool wide : {false, true})
      tune(
        wide ? "slit mesh with wide rings" : "slit mesh", exact,
        [wide](unsigned int degree, unsigned int n_levels) {
          return by_slit_mesh(degree, n_levels, wide);
        },
        plain);
    // They take turns, so that a busy moment of the machine hits both.
    for (int round = 0; round < 30; ++round)
      for (Contender *one : {&coupled, &plain})
        one->seconds = std::min(one->seconds, best_seconds(2, one->solve));
    std::printf("  the best: %.1f ms and %.1f ms\n", 1000 * coupled.seconds, 1000 * plain.seconds);
    report_at_least("K_I to 1e-5: the slit mesh's time over the coupling's",
                    plain.seconds / coupled.seconds, 10);
  }

  void
  move_a_crack(const unsigned int degree)
  {
    Model                       model(degree, material);
    std::optional<Body<double>> body;
    GridGenerator::subdivided_hyper_cube(model.mesh, 225 / degree, -1, 1);
    const double first   = best_seconds(1, [&] {
      pull_and_assemble(model);
      intensity(body.emplace(model.body()), model, 0, 1e-8);
    });
    const double further = best_seconds(3, [&] { intensity(*body, model, 0.2, 1e-8); });
    report_at_most(arcwave::internal::concatenate(model.rhs.size(), " unknowns of degree ", degree,
                                                  ": a further position against the first"),
                   further / first, 1. / 3);
    std::printf("  %.2f s and %.2f s\n", first, further);
  }
} // namespace

int
main()
{
  compare_with_slit_mesh();
  for (const unsigned int degree : {2, 4})
    move_a_crack(degree);
}
