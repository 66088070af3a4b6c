#pragma once

#include "operators/terms/rigid_modes.h"

namespace arcwave::internal
{
  /// The holds of all loose blocks, kept apart from a matrix A whose null space they fill. A hold
  /// is as wide as its block, so it would not fit the blocks of patches. With the means M and the
  /// motions N as columns, the held matrix is A - M M^T.
  class BlockHolds
  {
  public:
    explicit BlockHolds(const Discretization &space);

    const std::vector<RigidModeConstraint> &
    holds() const
    {
      return all;
    }

    /// y -= M M^T x
    void
    add_product(ConstView x, View y) const;

    /// Turns any inverse of A on its range, which may overwrite its argument, into that of the held
    /// matrix.
    void
    solve(ConstView b, View x, const std::function<void(View)> &solve_in_range) const;

  private:
    using Part = double RigidModeConstraint::Entry::*;

    /// The transpose of M or N times x.
    Matrix
    gather(Part part, ConstView x) const;

    /// Subtracts M or N times the amounts from y.
    void
    subtract(Part part, const Matrix &amounts, View y) const;

    void
    factor_gram(Index n_unknowns);

    /// Applies the inverse of M^T N.
    Matrix
    solve_gram(Matrix b) const;

    std::vector<RigidModeConstraint> all;
    /// M^T N is the Gram matrix of the motions, and couples only blocks that share a side. With the
    /// blocks in order along x, these rows of its Cholesky factor are short. Each ends on the
    /// diagonal.
    std::vector<std::vector<double>> factor;
  };
} // namespace arcwave::internal
