#pragma once

#include "operators/fields/right_hand_side.h"
#include "solver/solver.h"

namespace arcwave::internal
{
  /// The linear equations A x = b of some loads.
  class LoadEquations : public Equations
  {
  public:
    /// The tolerance also covers the field at `points`.
    LoadEquations(const Solver              &solver,
                  const std::vector<Load>   &loads,
                  Openings                   openings,
                  const std::vector<Planar> &points = {});

    /// For loads whose only results are Iterate::works. `reference_magnitude` is as there.
    LoadEquations(std::vector<Excitation>              excitations,
                  const std::function<double(double)> &reference_magnitude);

    void
    prepare(Solver &solver) override;

    void
    solve(Solver &solver, double target) override;

    /// Sets the iterate's right-hand sides for the solver's present bases.
    void
    project(Solver &solver);

  private:
    /// Expands the loads, unless that was done to the solver's present accuracy.
    void
    expand(Solver &solver);

    std::optional<RightHandSides> data;
    double                        accuracy = 0;
  };
} // namespace arcwave::internal
