#pragma once

#include "fields/right_hand_side.h"
#include "operators/preconditioner.h"
#include "solver/probes.h"
#include "solver/solution_set.h"

#include <arcwave/scattering_problem.h>

namespace arcwave::internal
{
  /// The scaled matrix and its preconditioner at some degrees. Neither ever changes, so views of
  /// them stay valid when the solver moves on to higher degrees.
  struct System
  {
    std::shared_ptr<const SystemMatrix>   matrix;
    std::shared_ptr<const Preconditioner> preconditioner;
  };

  /// What stands behind a ScatteringProblem: it assembles, solves, estimates the error and adapts.
  class Solver
  {
  public:
    /// With `clamped`, static rigid arcs are held in place and may carry a net force, as in a
    /// bounded body. The static kernel is then Kelvin's up to a constant displacement.
    Solver(const std::vector<Arc>                  &arcs,
           const Material                          &material,
           double                                   omega,
           const ScatteringProblem::AdditionalData &data,
           bool                                     clamped = false);

    const Setting &
    setting() const
    {
      return *problem;
    }

    /// At the present degrees.
    const std::shared_ptr<const Discretization> &
    discretization() const
    {
      return space;
    }

    /// Assembles if need be.
    const System &
    system();

    std::vector<Solution>
    solve(const std::vector<Load> &loads);

    /// The scaled right-hand side at the present degrees.
    Matrix
    right_hand_side(const Load &load);

    /// Makes a Solution of a scaled vector that was found by other means, and estimates its error.
    Solution
    adopt(const Load &load, const Matrix &x, Index n_iterations);

    ScatteringProblem::Statistics
    statistics() const;

  private:
    /// Loads with their data, their present solutions, and what is known of the errors.
    struct Work;

    Work
    begin_work(const std::vector<Load> &loads);

    /// Refuses, and returns false, if the memory would not do.
    bool
    set_modes(std::vector<Index> n_modes);
    void
    solve_linear_system(Work &work);
    void
    assess(Work &work);

    /// Raises the accuracy or the degrees, and returns false if that is needless or impossible.
    bool
    improve(Work &work);
    std::vector<Solution>
    finish(Work &work) const;

    std::shared_ptr<const Setting>                problem;
    std::shared_ptr<const Teuchos::ParameterList> belos_parameters;
    Probes                                        probes;
    Communicator                                  ranks;
    bool                                          automatic;
    SystemMatrix::Settings                        assembly;
    double                                        coarse_threshold;
    Monitor                                       monitor;

    std::shared_ptr<const Discretization> space;
    double                                needed_bytes = 0;
    /// May lag behind `space`.
    System assembled;
    /// Whether the degrees of `assembled` were high enough for its coarse solver to serve on.
    bool coarse_is_current = false;
    /// How much the inverse magnifies a random vector.
    double amplification = 0;
  };
} // namespace arcwave::internal
