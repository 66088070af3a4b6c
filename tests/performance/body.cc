// Plates under tension, with a centre crack or an edge crack: by the coupling, and by plain finite
// elements on a slit mesh. Both have the same assembly and the same direct solver, and each gets
// the degree and the mesh with which it is quickest.

#include <deal.II/base/quadrature_lib.h>
#include <deal.II/fe/fe_q.h>
#include <deal.II/grid/grid_generator.h>
#include <deal.II/grid/grid_tools.h>

#include "base/errors.h"
#include "boundaries/body/mesh/factorization.h"
#include "performance/yardstick.h"
#include "program/run/studies/elastic_model.h"
#include "support/problems.h"

#include <map>
#include <optional>

namespace
{
  using namespace dealii;
  using namespace arcwave;
  using namespace arcwave::testing;
  using arcwave::internal::concatenate;
  using Model = app::ElasticModel<double>;

  constexpr double lambda = 2, mu = 1;
  const Material   material(lambda, mu, 1);

  /// A rectangle with a horizontal crack whose right tip is at x = 0.5.
  struct Specimen
  {
    const char *name;
    /// The lines of the coarsest slit mesh. The crack lies on the middle one of `y`, and ends on
    /// `x`.
    std::vector<double> x, y;
    double              left_end;
    double              wanted_error, wanted_gain;

    Point<2>
    tip() const
    {
      return {0.5, y[y.size() / 2]};
    }
  };

  const Specimen centre_crack{
    "centre crack", {-1, -0.5, 0, 0.5, 1}, {-1, -0.5, 0, 0.5, 1}, -0.5, 1e-5, 10},
    edge_crack{"edge-body-notch", {0, 0.5, 1}, {-2, -0.487, 0.013, 0.513, 2}, 0, 1e-4, 5};

  void
  pull_and_assemble(const Specimen &specimen, Model &model)
  {
    for (const auto &face : model.mesh.active_face_iterators())
      if (std::abs(face->center()[1]) > specimen.y.back() - 1e-9)
        face->set_boundary_id(1);
    model.tractions[1] = [](const Point<2> &, const Tensor<1, 2> &normal) {
      return Model::Pair{{0, normal[1]}};
    };
    model.assemble();
  }

  double
  intensity(const Body<double> &body,
            const Model        &model,
            const Point<2>     &end,
            const double        tolerance)
  {
    const Arc crack = Arc::segment(ArcKind::crack, end, {0.5, end[1]});
    return body.solve({crack}, model.rhs, settings(tolerance)).tips().back().K_I.real();
  }

  /// With that many square cells across the plate.
  double
  by_coupling(const Specimen    &specimen,
              const unsigned int degree,
              const unsigned int n_cells,
              const double       tolerance)
  {
    const Point<2> lower(specimen.x.front(), specimen.y.front()),
      upper(specimen.x.back(), specimen.y.back());
    const auto aspect = static_cast<unsigned int>((upper - lower)[1] / (upper - lower)[0]);
    Model      model(degree, material);
    GridGenerator::subdivided_hyper_rectangle(model.mesh, {n_cells, aspect * n_cells}, lower,
                                              upper);
    pull_and_assemble(specimen, model);
    return intensity(model.body(), model, {specimen.left_end, specimen.tip()[1]}, tolerance);
  }

  /// How the cells shrink towards a tip. The first two are deal.II's refinement, of the four or the
  /// sixteen nearest cells. Rings of eight trapezoids must be built by hand round each tip.
  enum class Grading
  {
    halves,
    wide_halves,
    rings
  };

  /// Near the best for a root singularity.
  constexpr double ring_ratio = 0.2;

  double
  maximum_norm(const Tensor<1, 2> &offset)
  {
    return std::max(std::abs(offset[0]), std::abs(offset[1]));
  }

  void
  make_coarse_mesh(const Specimen &specimen, const unsigned int n_rings, Triangulation<2> &mesh)
  {
    using Corners = std::array<Point<2>, 4>;
    std::map<std::tuple<double, double, bool>, unsigned int> numbers;
    std::vector<Point<2>>                                    vertices;
    std::vector<CellData<2>>                                 cells;
    const Point<2>                                           tip = specimen.tip();
    const auto                                               add = [&](const Corners &corners) {
      const bool is_above = corners[0][1] + corners[3][1] > 2 * tip[1];
      cells.emplace_back();
      for (unsigned int k = 0; k < 4; ++k)
        {
          const Point<2> &x = corners[k];
          const bool      is_doubled = x[1] == tip[1] && std::abs(x[0]) < tip[0];
          const auto [place, is_new] =
            numbers.try_emplace({x[0], x[1], is_doubled && is_above}, vertices.size());
          if (is_new)
            vertices.push_back(x);
          cells.back().vertices[k] = place->second;
        }
    };

    for (unsigned int j = 0; j + 1 < specimen.y.size(); ++j)
      for (unsigned int i = 0; i + 1 < specimen.x.size(); ++i)
        {
          Corners cell;
          for (unsigned int k = 0; k < 4; ++k)
            cell[k] = {specimen.x[i + k % 2], specimen.y[j + k / 2]};
          for (unsigned int k = 0; k < 4; ++k)
            for (unsigned int ring = 0;
                 ring < n_rings && std::abs(cell[k][0]) == tip[0] && cell[k][1] == tip[1]; ++ring)
              {
                Corners inner;
                for (unsigned int m = 0; m < 4; ++m)
                  inner[m] = cell[k] + ring_ratio * (cell[m] - cell[k]);
                // The cell is a smaller one at the tip, and a trapezoid beyond that in each
                // direction.
                for (const unsigned int direction : {1, 2})
                  {
                    Corners part;
                    for (unsigned int m = 0; m < 4; ++m)
                      part[m] = ((m ^ k) & direction) == 0 ? inner[m ^ direction] : cell[m];
                    add(part);
                  }
                cell = inner;
              }
          add(cell);
        }
    GridTools::consistently_order_cells(cells);
    mesh.create_triangulation(vertices, cells, {});
  }

  void
  make_slit_mesh(const Specimen    &specimen,
                 const unsigned int n_levels,
                 const Grading      grading,
                 Triangulation<2>  &mesh)
  {
    make_coarse_mesh(specimen, grading == Grading::rings ? n_levels : 0, mesh);
    for (unsigned int level = 0; level < n_levels && grading != Grading::rings; ++level)
      {
        for (const auto &cell : mesh.active_cell_iterators())
          if (const Point<2> centre = cell->center();
              maximum_norm(Point<2>(std::abs(centre[0]), centre[1]) - specimen.tip()) <
              std::ldexp(grading == Grading::wide_halves ? 1 : 0.5, -static_cast<int>(level)))
            cell->set_refine_flag();
        mesh.execute_coarsening_and_refinement();
      }
  }

  /// The domain form. Its weight is bilinear on each cell, and at the vertices falls from 1 to 0
  /// between the squares of half sides 1/4 and 1/2 round the right tip.
  double
  j_integral(const Model &model, const Point<2> &tip, const Vector<double> &displacement)
  {
    const QGauss<2> gauss(model.fe.degree + 1);
    const FE_Q<2>   bilinear(1);
    FEValues<2>     values(model.mapping, model.fe, gauss, update_gradients | update_JxW_values);
    FEValues<2>     hats(model.mapping, bilinear, gauss, update_gradients);
    std::vector<Tensor<2, 2>> gradients(values.n_quadrature_points);
    double                    sum = 0;
    for (const auto &cell : model.dof_handler.active_cell_iterators())
      {
        std::array<double, 4> weights{};
        for (const unsigned int k : cell->vertex_indices())
          weights[k] = std::clamp(2 - 4 * maximum_norm(cell->vertex(k) - tip), 0., 1.);
        if (std::abs(weights[0] - weights[3]) + std::abs(weights[1] - weights[2]) < 1e-9)
          continue;
        hats.reinit(Triangulation<2>::cell_iterator(cell));
        values.reinit(cell);
        values[FEValuesExtractors::Vector(0)].get_function_gradients(displacement, gradients);
        for (const unsigned int q : values.quadrature_point_indices())
          {
            Tensor<1, 2> rise;
            for (const unsigned int k : cell->vertex_indices())
              rise += weights[k] * hats.shape_grad(k, q);
            const auto strain = symmetrize(gradients[q]);
            const auto stress =
              lambda * trace(strain) * unit_symmetric_tensor<2>() + 2 * mu * strain;
            sum += (transpose(gradients[q])[0] * (stress * rise) - stress * strain / 2 * rise[0]) *
                   values.JxW(q);
          }
      }
    return sum;
  }

  double
  by_slit_mesh(const Specimen    &specimen,
               const unsigned int degree,
               const unsigned int n_levels,
               const Grading      grading)
  {
    Model model(degree, material);
    make_slit_mesh(specimen, n_levels, grading, model.mesh);
    pull_and_assemble(specimen, model);

    // Three springs at the lower corners hold the plate, and a load in balance leaves them slack.
    std::vector<Index> springs;
    for (const auto &cell : model.dof_handler.active_cell_iterators())
      for (const unsigned int k : cell->vertex_indices())
        if (cell->vertex(k) == Point<2>(specimen.x.front(), specimen.y.front()))
          springs.insert(springs.end(),
                         {cell->vertex_dof_index(k, 0), cell->vertex_dof_index(k, 1)});
        else if (cell->vertex(k) == Point<2>(specimen.x.back(), specimen.y.front()))
          springs.push_back(cell->vertex_dof_index(k, 1));
    Vector<double> displacement(model.rhs.size());
    arcwave::internal::Factorization<double>(model.matrix, springs)
      .solve(displacement.data(), model.rhs.data());
    model.constraints.distribute(displacement);
    return std::sqrt(j_integral(model, specimen.tip(), displacement) * 4 * mu * (lambda + mu) /
                     (lambda + 2 * mu));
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
       const double                                             wanted_error,
       const std::function<double(unsigned int, unsigned int)> &solve,
       Contender                                               &best)
  {
    for (unsigned int degree = 2; degree <= 8; ++degree)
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
  compare_with_slit_mesh(const Specimen &specimen)
  {
    const double error = specimen.wanted_error, exact = by_coupling(specimen, 7, 12, 1e-4 * error);
    report_at_most(
      concatenate(specimen.name, ": difference of the two methods when both are overdone"),
      std::abs(by_slit_mesh(specimen, 6, 16, Grading::wide_halves) / exact - 1), error / 10);
    Contender coupled, plain, handmade;
    tune(
      "coupling", exact, error,
      [&](unsigned int degree, unsigned int n_cells) {
        return by_coupling(specimen, degree, n_cells, error);
      },
      coupled);
    for (const auto &[name, grading] : {std::pair("halved cells", Grading::halves),
                                        {"widely halved cells", Grading::wide_halves},
                                        {"rings", Grading::rings}})
      tune(
        name, exact, error,
        [&specimen, grading = grading](unsigned int degree, unsigned int n_levels) {
          return by_slit_mesh(specimen, degree, n_levels, grading);
        },
        grading == Grading::rings ? handmade : plain);
    // They take turns, so that a busy moment of the machine hits both.
    for (int round = 0; round < 30; ++round)
      for (Contender *one : {&coupled, &plain, &handmade})
        one->seconds = std::min(one->seconds, best_seconds(2, one->solve));
    std::printf("  the best: %.1f ms, %.1f ms with halved cells, %.1f ms with rings\n",
                1000 * coupled.seconds, 1000 * plain.seconds, 1000 * handmade.seconds);
    report_at_least(
      concatenate(specimen.name, ", K_I to ", error, ": the slit mesh's time over the coupling's"),
      plain.seconds / coupled.seconds, specimen.wanted_gain);
    report_at_least(concatenate(specimen.name, ": the same for rings"),
                    handmade.seconds / coupled.seconds, specimen.wanted_gain);
  }

  void
  move_a_crack(const unsigned int degree)
  {
    Model                       model(degree, material);
    std::optional<Body<double>> body;
    GridGenerator::subdivided_hyper_cube(model.mesh, 225 / degree, -1, 1);
    const double first   = best_seconds(1, [&] {
      pull_and_assemble(centre_crack, model);
      intensity(body.emplace(model.body()), model, {-0.5, 0}, 1e-8);
    });
    const double further = best_seconds(3, [&] { intensity(*body, model, {-0.5, 0.2}, 1e-8); });
    report_at_most(concatenate(model.rhs.size(), " unknowns of degree ", degree,
                               ": a further position against the first"),
                   further / first, 1. / 3);
    std::printf("  %.2f s and %.2f s\n", first, further);
  }
} // namespace

int
main()
{
  for (const Specimen *specimen : {&centre_crack, &edge_crack})
    compare_with_slit_mesh(*specimen);
  for (const unsigned int degree : {2, 4})
    move_a_crack(degree);
}
