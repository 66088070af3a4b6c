#pragma once

#include "solver/limits.h"
#include "solver/refinement.h"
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

    /// The steps of solve(). The tolerance also covers the field at `points`.
    Iterate
    begin(const std::vector<Load> &loads, const std::vector<Planar> &points = {}) const;

    /// For loads whose only results are Iterate::works. `reference_magnitude` is as there.
    Iterate
    begin_reciprocal(std::vector<Excitation>              excitations,
                     const std::function<double(double)> &reference_magnitude) const;

    /// Solves and refines until the tolerance is met or out of reach.
    std::vector<ErrorReport>
    converge(Iterate &iterate);

    std::vector<Solution>
    finish(const std::vector<Load> &loads, Iterate iterate, std::vector<ErrorReport> reports) const;

    /// Solves for scaled right-hand sides with the present matrix, and refines nothing.
    Matrix
    solve_without_refinement(const Matrix &b);

    /// Of the densities of an iterate that belongs to the present matrix, if they solve their
    /// equations exactly.
    Estimate
    estimate(Iterate &iterate, const ErrorBudget &budget) const;

    Refinement
    make_refinement(const ErrorBudget &budget) const
    {
      return {budget, automatic};
    }

    /// Takes the next step of a refinement, and returns false if there is none.
    bool
    refine(Refinement &refinement, const Estimate &estimate);

    /// If the memory did not do for the last bases that were tried.
    const std::optional<common::MemoryShortage> &
    memory_shortage() const
    {
      return shortage;
    }

    /// The size of the scaled entries that the present matrix neglects.
    double
    accuracy() const
    {
      return linear.options().accuracy;
    }

    const Communicator &
    communicator() const
    {
      return ranks;
    }

    /// Refines the bases for equations of which the System is only a part.
    ErrorReport
    converge_in_surroundings(const Iterate::Surroundings &surroundings);

    /// Of scaled densities for the present bases, with no incident field.
    Solution
    solution_in_surroundings(const Matrix &x, const ErrorReport &report) const;

    /// The scaled right-hand side for the present bases.
    Matrix
    right_hand_side(const Load &load);

    /// Makes a Solution of a scaled vector that was found by other means, and estimates its error.
    Solution
    adopt(const Load &load, const Matrix &x, Index n_iterations);

    ScatteringProblem::Statistics
    statistics() const;

  private:
    void
    project_loads(Iterate &iterate);

    /// Returns false, and keeps the present ones, if there are no bases or the memory would not do.
    bool
    try_bases(std::optional<Bases> bases);

    /// Returns the iterations of each load.
    std::vector<Index>
    solve_linear_system(Iterate &iterate, double target);

    std::shared_ptr<const ProblemDefinition> problem;
    Probes                                   probes;
    Communicator                             ranks;
    MemoryBudget                             memory;
    std::optional<common::MemoryShortage>    shortage;
    bool                                     automatic;
    Monitor                                  monitor;
    LinearSystem                             linear;
    /// The linear system may lag behind it.
    std::shared_ptr<const Discretization> space;
  };
} // namespace arcwave::internal
