#pragma once

#include "base/errors.h"
#include "geometry/validity.h"
#include "solver/solution_set.h"

#include <arcwave/reading.h>
#include <arcwave/scattering_problem.h>
#include <arcwave/velocity.h>

namespace arcwave::internal
{
  /// The library's own way into its public classes.
  struct Access
  {
    static const ArcDefinition &
    definition(const Arc &arc)
    {
      return *arc.definition;
    }

    static std::vector<ArcDefinition>
    definitions(const std::vector<Arc> &arcs)
    {
      std::vector<ArcDefinition> result;
      result.reserve(arcs.size());
      for (const Arc &arc : arcs)
        result.push_back(definition(arc));
      return result;
    }

    /// Checks nothing.
    static Arc
    make_arc(ArcDefinition definition)
    {
      return Arc(std::move(definition));
    }

    /// Checks that the curve is a valid arc.
    static Arc
    make_arc(const ArcKind kind, std::shared_ptr<const Curve> curve)
    {
      check_open_arc(*curve);
      return Arc({std::move(curve), kind});
    }

    static const std::shared_ptr<const LoadDefinition> &
    definition(const Load &load)
    {
      return load.definition;
    }

    static Load
    make_load(LoadDefinition definition)
    {
      return Load(std::move(definition));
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

    /// See Discretization::series().
    static std::vector<Complex>
    series(const Solution &solution, const Index arc, const Index n_modes)
    {
      return set(solution).discretization->series(
        arc, &set(solution).coefficients(0, column(solution)), n_modes);
    }

    static Solution
    make_solution(std::shared_ptr<const SolutionSet> set, const Index column)
    {
      return {std::move(set), column};
    }

    static const ReadingDefinition &
    definition(const Reading &reading)
    {
      return *reading.definition;
    }

    static const VelocityDefinition &
    definition(const Velocity &velocity)
    {
      return *velocity.definition;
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
