#pragma once

#include "solver/equations.h"
#include "solver/limits.h"
#include "solver/refinement.h"
#include "solver/solution_set.h"

#include <arcwave/scattering_problem.h>

namespace arcwave::internal
{
  /// What stands behind a ScatteringProblem: the bases, their linear system, and the adaptive loop
  /// of solving, estimating and refining.
  class Solver
  {
  public:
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

    /// Returns false, and keeps the present ones, if there are no bases or the memory would not do.
    bool
    try_bases(std::optional<Bases> bases);

    /// What a problem leaves to one with the same kernel and settings. Its arcs and its boundary
    /// may differ.
    struct CachedOperator
    {
      /// The preconditioner may be null.
      System                 system;
      SystemMatrix::Settings settings;
    };

    /// Nothing, if nothing is assembled.
    std::optional<CachedOperator>
    cached_operator() const;

    /// Starts from the meshes of the edges that are still there, and from the blocks and the
    /// factors that still serve.
    void
    resume(CachedOperator earlier);

    /// Assembles if need be.
    const System &
    system()
    {
      return linear.assemble(space, progress);
    }

    /// The adaptive loop. It solves and refines until each goal is met or out of reach, and returns
    /// the estimate of the first.
    Estimate
    converge(Equations &equations);

    /// Of an iterate that was measured, and belongs to the present matrix.
    Estimate
    estimate(const Iterate &iterate, const ErrorBudget &budget);

    std::vector<Solution>
    solve(const std::vector<Load> &loads, Openings openings = Openings::covered);

    std::vector<Solution>
    make_solutions(const std::vector<Load> &loads, Iterate iterate, Estimate estimate) const;

    /// Of scaled densities for the present bases, with no incident field.
    Solution
    make_solution(const Matrix &x, const ErrorReport &report) const;

    /// Solves for scaled right-hand sides with the present matrix, and refines nothing.
    Matrix
    solve_without_refinement(const Matrix &b, double precision_factor = 1);

    /// The scaled right-hand side for the present bases.
    Matrix
    right_hand_side(const Load &load);

    /// Makes a Solution of a scaled vector that was found by other means, and estimates its error.
    Solution
    adopt(const Load &load, const Matrix &x, Index n_iterations);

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
      return linear.settings().accuracy;
    }

    /// Otherwise the degrees are the user's, and stay.
    bool
    is_automatic() const
    {
      return automatic;
    }

    const Probes &
    probes() const
    {
      return points;
    }

    const Communicator &
    communicator() const
    {
      return ranks;
    }

    LinearSystem &
    linear_system()
    {
      return linear;
    }

    Monitor &
    monitor()
    {
      return progress;
    }

    ScatteringProblem::Statistics
    statistics() const;

  private:
    /// Takes the next step of a refinement, and returns false if there is none.
    bool
    refine(Refinement &refinement, const Estimate &estimate);

    std::shared_ptr<const ProblemDefinition> problem;
    Probes                                   points;
    Communicator                             ranks;
    MemoryBudget                             memory;
    std::optional<common::MemoryShortage>    shortage;
    bool                                     automatic;
    Monitor                                  progress;
    LinearSystem                             linear;
    /// Of the last estimate, if that was for the present bases.
    std::shared_ptr<const Adjoints> adjoints;
    /// The linear system may lag behind it.
    std::shared_ptr<const Discretization> space;
  };
} // namespace arcwave::internal
