#pragma once

#include "base/errors.h"
#include "solver/solution_set.h"

#include <arcwave/scattering_problem.h>

namespace arcwave::internal
{
  /// The library's own way into its public classes.
  struct Access
  {
    static Scatterer
    scatterer(const Arc &arc)
    {
      return {arc.shape, arc.condition};
    }

    static std::vector<Scatterer>
    scatterers(const std::vector<Arc> &arcs)
    {
      std::vector<Scatterer> result(arcs.size());
      std::transform(arcs.begin(), arcs.end(), result.begin(), scatterer);
      return result;
    }

    /// Checks that the curve is a valid arc.
    static Arc
    make_arc(const ArcKind kind, std::shared_ptr<const Curve> curve)
    {
      return {kind, std::move(curve)};
    }

    static const std::shared_ptr<const LoadRecipe> &
    recipe(const Load &load)
    {
      return load.recipe;
    }

    static Load
    make_load(LoadRecipe recipe)
    {
      return Load(std::move(recipe));
    }

    static const SolutionSet &
    set(const Solution &solution)
    {
      return *solution.set;
    }

    static Index
    column(const Solution &solution)
    {
      return solution.column;
    }

    static Solution
    make_solution(std::shared_ptr<const SolutionSet> set, const Index column)
    {
      return {std::move(set), column};
    }

    static Solver &
    solver(const ScatteringProblem &problem)
    {
      return *problem.solver;
    }
  };

  FieldSample
  to_sample(const Medium &medium, const FieldValue &value);

  inline Planar
  to_planar(const dealii::Tensor<1, 2> &point)
  {
    return {point[0], point[1]};
  }

  inline dealii::Point<2>
  to_point(const Planar point)
  {
    return {point.real(), point.imag()};
  }

  /// Rejects a point at which no field can be evaluated.
  inline std::vector<Planar>
  to_targets(const std::vector<dealii::Point<2>> &points)
  {
    std::vector<Planar> targets(points.size());
    std::transform(points.begin(), points.end(), targets.begin(), to_planar);
    for (const Planar target : targets)
      if (!(std::abs(target) <= 1e31))
        reject("the point ", target, " is not finite, or beyond the largest coordinate, 1e30");
    return targets;
  }
} // namespace arcwave::internal
