#pragma once

#include "solver/estimate.h"
#include "solver/solution_set.h"

#include <arcwave/scattering_problem.h>

namespace arcwave::internal
{
  /// What stands behind a ScatteringProblem: the loop of solving, estimating and refining.
  class Solver
  {
  public:
    Solver(const std::vector<Arc>                  &arcs,
           const Material                          &material,
           double                                   omega,
           const ScatteringProblem::AdditionalData &data,
           const std::optional<Period>             &period = {});

    Solver(std::shared_ptr<const ProblemDefinition> problem,
           const ScatteringProblem::AdditionalData &data);

    const ProblemDefinition &
    definition() const
    {
      return *problem;
    }

    /// With the present bases.
    const std::shared_ptr<const Discretization> &
    discretization() const
    {
      return space;
    }

    /// Rejects bases for which the memory would not do.
    void
    set_bases(Bases bases);

    /// The bases and the blocks of the arcs, which serve under any surface that needs no collars.
    struct Groundwork
    {
      std::shared_ptr<const SystemMatrix> matrix;
      double                              accuracy;
    };

    /// Nothing, if there are collars or nothing is assembled.
    std::optional<Groundwork>
    groundwork() const;

    /// Starts from that of a problem which differs in its surface alone, unless this one has
    /// collars. It must outlive this solver.
    void
    resume(const Groundwork &earlier);

    /// Assembles if need be.
    const System &
    system()
    {
      return linear.assemble(space, monitor);
    }

    std::vector<Solution>
    solve(const std::vector<Load> &loads);

    /// What the loads receive of each other's scattered fields.
    struct Responses
    {
      /// The work that the incident field of each row does on the densities of each column.
      Matrix work;
      /// No other result is judged.
      Assessment assessment;
    };

    /// `yardstick` turns the largest entry into what counts as a relative error of 1.
    Responses
    solve_reciprocal(std::vector<Excitation>              excitations,
                     const std::function<double(double)> &yardstick);

    /// Refines the bases for equations of which the System is only a part.
    Assessment
    converge_in_surroundings(const Iterate::Surroundings &surroundings);

    /// Of scaled densities for the present bases, with no incident field.
    Solution
    solution_in_surroundings(const Matrix &x, const Assessment &assessment) const;

    /// The scaled right-hand side for the present bases.
    Matrix
    right_hand_side(const Load &load);

    /// Makes a Solution of a scaled vector that was found by other means, and estimates its error.
    Solution
    adopt(const Load &load, const Matrix &x, Index n_iterations);

    ScatteringProblem::Statistics
    statistics() const;

  private:
    /// Leaves the data to project_loads().
    Iterate
    begin(const std::vector<Load> &loads) const;

    /// Solves and refines until the tolerance is met or out of reach.
    std::vector<Assessment>
    converge(Iterate &iterate);

    void
    project_loads(Iterate &iterate);

    /// Returns false, and changes nothing, if there are no bases or the memory would not do.
    bool
    try_bases(std::optional<Bases> bases);

    /// Returns the iterations of each load.
    std::vector<Index>
    solve_linear_system(Iterate &iterate, double target);

    std::vector<Solution>
    finish(const std::vector<Load> &loads,
           Iterate                  iterate,
           std::vector<Assessment>  assessments) const;

    std::shared_ptr<const ProblemDefinition> problem;
    Probes                                   probes;
    Communicator                             ranks;
    bool                                     automatic;
    Monitor                                  monitor;
    LinearSystem                             linear;
    /// The linear system may lag behind it.
    std::shared_ptr<const Discretization> space;
  };
} // namespace arcwave::internal
