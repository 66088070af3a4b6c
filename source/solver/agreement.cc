#include "solver/agreement.h"

#include "solver/access.h"

namespace arcwave::internal
{
  namespace
  {
    /// Processors of different kinds round differently, and more so in the phase of a wave.
    constexpr double rounding_of_data = 1e-13, rounding_of_loads = 1e-8;

    /// For each piece of an arc. The inner two avoid the zeros of the usual shapes.
    constexpr std::array compared_parameters{-1., -0.371, 0.583, 1.};
  } // namespace

  void
  require_same_problem(const Communicator                      &ranks,
                       const ProblemDefinition                 &problem,
                       const ScatteringProblem::AdditionalData &data)
  {
    if (ranks.size() == 1)
      return;
    const auto compare = [&](const char *what, std::vector<double> values) {
      ranks.require_same(std::move(values), rounding_of_data, what);
    };
    std::vector<double> kinds, points, springs, probes;
    for (const Arc &given : problem.arcs)
      {
        const ArcDefinition &arc = Access::definition(given);
        kinds.push_back(static_cast<double>(arc.condition.type));
        springs.insert(springs.end(), {arc.condition.stiffness.normal.real(),
                                       arc.condition.stiffness.shear.real()});
        for (Index piece = 0; piece < arc.pieces.size(); ++piece)
          for (const double s : compared_parameters)
            {
              const Planar point = arc.point(arc.parameter({piece, s}));
              points.insert(points.end(), {point.real(), point.imag()});
            }
      }
    for (const dealii::Point<2> &point : data.probe_points)
      probes.insert(probes.end(), {point[0], point[1]});

    const Material &material = problem.material;
    compare("arcs", std::move(kinds));
    compare("arcs", std::move(points));
    compare("springs", std::move(springs));
    compare("materials", {material.lambda().real(), material.mu().real(), material.mu().imag()});
    compare("materials", {material.density()});
    compare("frequencies", {problem.domain->medium().omega});
    compare("surfaces", data.surface ?
                          std::vector{data.surface->level, data.surface->thickness.value_or(0)} :
                          std::vector<double>());
    compare("probe points", std::move(probes));
    compare("tolerances", {data.tolerance});
    compare("degrees", {data.degrees.begin(), data.degrees.end()});
    compare("settings",
            {static_cast<double>(data.polarization), static_cast<double>(data.storage)});
  }

  void
  require_same_loads(const Communicator &ranks, const Matrix &right_hand_sides)
  {
    if (ranks.size() == 1)
      return;
    ranks.require_same({static_cast<double>(right_hand_sides.n_columns())}, 0, "loads");
    for (Index load = 0; load < right_hand_sides.n_columns(); ++load)
      {
        const auto *parts = reinterpret_cast<const double *>(right_hand_sides.view().column(load));
        ranks.require_same({parts, parts + 2 * right_hand_sides.n_rows()}, rounding_of_loads,
                           "loads");
      }
  }
} // namespace arcwave::internal
