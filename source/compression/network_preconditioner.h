#pragma once

#include "base/dense/cholesky.h"
#include "compression/coarse_solver.h"

#include <variant>

namespace arcwave::internal
{
  /// The imaginary part that a preconditioner adds to the diagonal of a network's block, so that it
  /// does not magnify the ringing of a loop.
  double
  damping_of(const Domain &domain, Index network, double threshold);

  /// An approximate inverse of a NetworkMatrix, and the exact one for a single series.
  ///
  /// It inverts D + U C U^T by Woodbury's formula, where D holds the self blocks, and U the few
  /// combinations of modes through which each network feels the others.
  class NetworkPreconditioner : public StoredMap
  {
  public:
    /// Couplings below `threshold` are neglected. The factors of the unchanged self blocks of
    /// `previous` are shared, and with `keep_coarse` so is its coarse solver, which is hardly
    /// changed by higher degrees.
    NetworkPreconditioner(const NetworkMatrix         &matrix,
                          double                       threshold,
                          Monitor                     &monitor,
                          const NetworkPreconditioner *previous    = nullptr,
                          bool                         keep_coarse = false);

    void
    apply(ConstView x, View y, bool transpose) const override;

    std::optional<std::vector<Index>>
    own_rows() const override;

    void
    apply_own_term(ConstView x, View y, bool transpose) const override;

    Index
    n_coarse_dofs() const
    {
      return coarse ? coarse->solver->size() : 0;
    }

    Index
    n_bytes() const override;

  private:
    using SelfFactors = std::variant<LU<Single>, LU<Complex>, Cholesky>;

    static SelfFactors
    factor(const NetworkMatrix &matrix, Index network, double threshold);

    struct Coarse
    {
      std::vector<Matrix>         bases;
      std::optional<CoarseSolver> solver;
    };

    /// D^-1 U for the networks of this rank.
    void
    solve_for_bases(const std::vector<Matrix> &bases);

    NetworkRows                                     rows;
    std::vector<std::shared_ptr<const SelfFactors>> self_factors;
    std::vector<Matrix>                             solved_bases;
    std::shared_ptr<const Coarse>                   coarse;
  };
} // namespace arcwave::internal
