#pragma once

#include "compression/system_matrix.h"
#include "solver/estimate/error_measure.h"
#include "solver/linear/known_solutions.h"

namespace Teuchos
{
  class ParameterList;
}

namespace arcwave::internal
{
  /// The scaled matrix and its preconditioner for some bases. Neither ever changes, so views of
  /// them stay valid when the solver moves on to finer bases.
  struct System
  {
    std::shared_ptr<const SystemMatrix> matrix;
    std::shared_ptr<const StoredMap>    preconditioner;
  };

  /// Keeps a System in step with the bases, sharing what still serves, and solves with it.
  class LinearSystem
  {
  public:
    /// `belos_parameters` may be null.
    LinearSystem(const SystemMatrix::Options                  &options,
                 Communicator                                  ranks,
                 std::shared_ptr<const Teuchos::ParameterList> belos_parameters);

    /// Assembles if need be.
    const System &
    assemble(const std::shared_ptr<const Discretization> &space, Monitor &monitor);

    /// As of the last assemble(), and empty before the first.
    const System &
    assembled() const
    {
      return system;
    }

    const SystemMatrix::Options &
    options() const
    {
      return assembly;
    }

    /// How much the inverse magnifies a random vector, on the networks that are judged like this
    /// one.
    double
    amplification(const Index network) const
    {
      return magnifications[is_judged_by_results(system.matrix->discretization(), network) ? 1 : 0];
    }

    /// The same where it is largest.
    double
    amplification() const
    {
      return std::max(magnifications[0], magnifications[1]);
    }

    /// The arcs whose motion the matrix's stiffening changes by more than about that share.
    std::vector<unsigned int>
    stiffened_arcs(double share) const;

    /// Drops all blocks, and takes those of a matrix of that accuracy where they serve.
    void
    set_accuracy(double accuracy, std::shared_ptr<const SystemMatrix> earlier = nullptr);

    /// Makes the preconditioner stronger if that many loads repay it.
    void
    expect_loads(Index n_loads, const Discretization &space);

    /// Says whether the present solution is near enough to the truth for the coarse part of the
    /// preconditioner to serve for extended bases.
    void
    keep_coarse_part(const bool keep)
    {
      coarse_is_current = keep;
    }

    /// Turns a vector of errors for each load into the relative error of that load's results.
    using Judge = std::function<std::vector<double>(const Matrix &errors)>;

    struct Outcome
    {
      /// Both for each load.
      std::vector<double> errors;
      std::vector<Index>  n_iterations;
    };

    /// The errors of x, with the preconditioned residual taken for the error.
    std::vector<double>
    check(const Matrix &b, const Matrix &x, const Judge &judge, Matrix &residual) const;

    /// Corrects x until each error is below `target`, or rounding stops the progress. An x without
    /// columns stands for no first guess.
    Outcome
    solve(const Matrix &b, Matrix &x, double target, const Judge &judge, Monitor &monitor);

  private:
    void
    measure_amplification();

    /// After GMRES has stalled. Returns false if there is no better preconditioner to be had.
    bool
    strengthen(Monitor &monitor);

    /// The preconditioner hides a resonance inside a loop. A load that drives it shows it.
    void
    notice_resonance(const Matrix &b, const Matrix &x);

    SystemMatrix::Options                         assembly;
    Communicator                                  ranks;
    std::shared_ptr<const Teuchos::ParameterList> belos_parameters;
    double                                        coarse_threshold;
    bool                                          coarse_is_current = false;
    System                                        system;
    /// Of the present matrix, if it has patches, whose iterations are dear.
    KnownSolutions known;
    /// For each arc, the largest slopes of the inverse times a random vector, if there is
    /// stiffening.
    std::vector<double> arc_responses;
    /// By is_judged_by_results().
    std::array<double, 2> magnifications{};
  };
} // namespace arcwave::internal
