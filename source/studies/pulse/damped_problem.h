#pragma once

// Problems at frequencies above the real axis, which damp late arrivals.

#include "boundaries/problem.h"

namespace arcwave::internal
{
  /// The largest phase of a frequency that damped_solver() takes.
  double
  largest_frequency_angle(const Material &material);

  /// A complex frequency gives the same wavenumbers as a real one in a solid with more loss. This
  /// is the solver for that.
  Solver
  damped_solver(std::vector<Arc>                         arcs,
                const Material                          &material,
                Complex                                  omega,
                const ScatteringProblem::AdditionalData &data,
                const std::optional<Period>             &period);

  /// Forces move the solid of that solver less, in the ratio of the moduli. This undoes it.
  Complex
  force_factor(const Solver &solver, const Material &material);

  /// A lower bound on the way from the surface to the arcs and back. It is 0 without arcs.
  double
  shortest_echo(const std::vector<Arc> &arcs, const Surface &surface);

  /// In a plate, a period from whose copies nothing arrives within the duration. `box` holds the
  /// loads and the points other than the array.
  std::optional<Period>
  unheard_period(const std::vector<Arc>               &arcs,
                 const Material                       &material,
                 const std::optional<Surface>         &surface,
                 Box                                   box,
                 const std::optional<TransducerArray> &array,
                 double                                duration);
} // namespace arcwave::internal
