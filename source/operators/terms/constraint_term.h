#pragma once

#include "operators/terms/low_rank_term.h"
#include "operators/terms/rigid_modes.h"

namespace arcwave::internal
{
  /// The term -M M^T, which fills the null space N of a static matrix A. The columns of M are the
  /// means of the RigidModeConstraint, and those of N their motions. It leaves the solution alone
  /// whose openings have no mean along any of them.
  class ConstraintTerm : public LowRankTerm
  {
  public:
    ConstraintTerm(std::vector<RigidModeConstraint> constraints, Index n_unknowns);

    ~ConstraintTerm() override;

    const std::vector<RigidModeConstraint> &
    constraints() const
    {
      return all;
    }

    void
    add_product(ConstView x, View y) const override;

    void
    add_to(View dense) const override;

    Index
    n_bytes() const override;

    /// Turns any inverse of A on its range, which overwrites its argument, into that of A - M M^T.
    void
    solve(ConstView b, View x, const std::function<void(View)> &solve_in_range) const;

    /// Takes the motions out of openings, which then have no means.
    void
    remove_motions(View x) const;

    /// The transpose of that. The loads then do no work on the motions.
    void
    remove_work(View b) const;

  private:
    struct Matrices;

    std::vector<RigidModeConstraint> all;
    std::unique_ptr<const Matrices>  matrices;
  };

  /// Solves for the part of the loads that does no work on some motions, and takes those out of the
  /// result. `ignored` may be null.
  Matrix
  solve_apart_from(const ConstraintTerm                   *ignored,
                   const std::function<Matrix(ConstView)> &solve,
                   ConstView                               loads);
} // namespace arcwave::internal
