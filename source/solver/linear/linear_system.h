#pragma once

#include "solver/linear/known_solutions.h"
#include "solver/linear/preconditioner.h"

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
    std::shared_ptr<const SystemMatrix>   matrix;
    std::shared_ptr<const Preconditioner> preconditioner;
  };

  /// Keeps a System in step with the bases, sharing what still serves, and solves with it.
  class LinearSystem
  {
  public:
    /// `belos_parameters` may be null.
    LinearSystem(const SystemMatrix::Settings                 &settings,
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

    const SystemMatrix::Settings &
    settings() const
    {
      return assembly;
    }

    /// How much the inverse magnifies a random vector on the series.
    double
    amplification() const
    {
      return on_series;
    }

    /// The factor by which the preconditioner hides the response to the last loads. It is 1 unless
    /// they drive a resonance inside a loop, or a mode is softer than any threshold shows.
    double
    hidden_amplification() const
    {
      return hidden * hidden_in_modes;
    }

    /// Drops all blocks and factors, or goes on from those of an `earlier` system of that accuracy.
    void
    set_accuracy(double accuracy, System earlier = {});

    /// Multiplies the accuracy on each edge by its factor. The next assembly keeps all other
    /// blocks.
    void
    refine_entries(const std::vector<double> &factors);

    /// Makes the preconditioner stronger if that many loads repay it.
    void
    expect_loads(Index n_loads);

    /// Says whether the present solution is so near the truth that the modes which series gain next
    /// hardly couple them.
    void
    expect_small_changes(const bool are_small)
    {
      extends_leaves = are_small;
    }

    /// Turns a vector of errors for each load into the relative error of that load's results.
    using Measure = std::function<std::vector<double>(const Matrix &errors)>;

    /// The errors of x, with the preconditioned residual taken for the error.
    std::vector<double>
    check(const Matrix &b, const Matrix &x, const Measure &measure, Matrix &residual) const;

    /// Corrects x until each error is below `target`, or rounding stops the progress. An x without
    /// columns stands for no first guess. Returns the iterations of each load.
    std::vector<Index>
    solve(const Matrix &b, Matrix &x, double target, const Measure &measure, Monitor &monitor);

    /// Looks once for near-null modes that the preconditioner hides. If there are any, it gets
    /// stronger, or else hidden_amplification() rises, and estimates must be made again. `ignored`
    /// is null, or has motions that may stay hidden.
    bool
    uncover_modes(const ConstraintTerm *ignored, Monitor &monitor);

    /// Whether the preconditioner was found to err by rounding alone.
    bool
    is_direct() const
    {
      return inverse_is_exact;
    }

  private:
    double
    threshold_for(const Discretization &space) const;

    void
    probe_inverse();

    /// The factor by which the preconditioner makes the softest modes too stiff.
    double
    stiffening_of_modes(const ConstraintTerm *ignored) const;

    /// After GMRES has stalled. Returns false if there is no better preconditioner to be had.
    bool
    strengthen(Monitor &monitor);

    SystemMatrix::Settings                        assembly;
    Communicator                                  ranks;
    std::shared_ptr<const Teuchos::ParameterList> belos_parameters;
    System                                        system;
    /// Of the present preconditioner, and the most that a later one may have.
    double threshold = 0, most_threshold = infinity;
    bool   has_many_loads = false, extends_leaves = false;
    /// Whether the present factors were updated, and not made at once.
    bool           is_updated = false, inverse_is_exact = false;
    bool           has_finer_entries = false, is_searched = false;
    KnownSolutions known;
    double         on_panels = 0, on_series = 0, hidden = 1, hidden_in_modes = 1;
  };
} // namespace arcwave::internal
