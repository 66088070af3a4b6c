#pragma once

// A body that is cut out of an unbounded solid or a half-plane, and loaded with that solid's own
// tractions or displacements, has the same solution. That gives exact values for any shape.

#include <deal.II/grid/grid_generator.h>
#include <deal.II/grid/grid_tools.h>

#include "program/run/studies/elastic_model.h"
#include "support/errors.h"
#include "support/problems.h"

namespace arcwave::testing
{
  using app::ElasticModel;

  inline const Material solid(2, 1.3, 0.9);

  inline const std::vector<Arc> curved_crack{
    arc_of(ArcKind::crack, [](double t) { return Planar(0.2 + 0.7 * t, 0.3 + 0.2 * t * t); })};

  template <typename Number>
  std::array<Number, 2>
  to_pair(const dealii::Tensor<1, 3, Complex> &vector)
  {
    if constexpr (std::is_same_v<Number, double>)
      return {{vector[0].real(), vector[1].real()}};
    else
      return {{vector[0], vector[1]}};
  }

  /// The boundaries that are neither `held` nor `free` get the tractions.
  template <typename Number>
  void
  load_like(const Solution                                &exact,
            const std::vector<dealii::types::boundary_id> &held,
            ElasticModel<Number>                          &model,
            const std::vector<dealii::types::boundary_id> &free = {})
  {
    for (const dealii::types::boundary_id id : model.mesh.get_boundary_ids())
      if (std::count(held.begin(), held.end(), id) > 0)
        model.supports[id].displacement = [exact](const dealii::Point<2> &point) {
          return to_pair<Number>(exact.displacements({point})[0]);
        };
      else if (std::count(free.begin(), free.end(), id) == 0)
        model.tractions[id] = [exact](const dealii::Point<2>     &point,
                                      const dealii::Tensor<1, 2> &normal) {
          return to_pair<Number>(exact.evaluate({point})[0].stress *
                                 dealii::Tensor<1, 3, Complex>({normal[0], normal[1], 0}));
        };
  }

  template <typename Number>
  BodySolution
  solve(ElasticModel<Number> &model, const std::vector<Arc> &arcs, const double tolerance = 1e-10)
  {
    model.assemble();
    return model.body().solve(arcs, model.rhs, settings(tolerance), model.inner_loads);
  }

  /// The error of the intensity factors, which the estimate must cover.
  inline double
  error_of(const BodySolution &solution, const std::vector<Complex> &exact)
  {
    const double error = relative_error(intensity_factors(solution.arc_part()), exact);
    EXPECT_LE(error, 10 * solution.error_estimate());
    EXPECT_TRUE(solution.converged());
    return error;
  }

  /// Of quadratic elements on these coarse meshes. Finer ones tend to 4.
  constexpr double order_at_a_mouth = 3.5;

  /// Refines the mesh twice. The error must fall at that order, and end below the limit.
  template <typename Number>
  void
  expect_order(ElasticModel<Number>       &model,
               const std::vector<Arc>     &arcs,
               const std::vector<Complex> &exact,
               const double                order,
               const double                limit)
  {
    const double coarse = error_of(solve(model, arcs, 1e-8), exact);
    model.mesh.refine_global(2);
    const double fine  = error_of(solve(model, arcs, 1e-8), exact),
                 found = std::log2(coarse / fine) / 2;
    std::cout << "degree " << model.fe.degree << ": error " << fine << ", order " << found << '\n';
    EXPECT_GT(found, order - 0.5);
    EXPECT_LT(fine, limit);
  }

  /// A square whose upper side, with the id 3, lies on y = 0.
  inline void
  make_block(dealii::Triangulation<2> &mesh, const unsigned int n_cells)
  {
    dealii::GridGenerator::subdivided_hyper_rectangle(mesh, {n_cells, n_cells}, {-2, -4}, {2, 0},
                                                      true);
  }

  inline ScatteringProblem
  half_plane(const std::vector<Arc> &arcs, const Material &material, const double omega = 0)
  {
    auto data    = settings(1e-11);
    data.surface = Surface();
    return {arcs, material, omega, data};
  }
} // namespace arcwave::testing
