#pragma once

#include "hmatrix/factorization.h"
#include "operators/terms/system_matrix.h"

namespace arcwave::internal
{
  /// An approximate inverse of a SystemMatrix. The layer potentials and the face law are factored
  /// together. The constraints follow by projection, and the main part of the reflections by
  /// Woodbury's formula. If nothing is eliminated, those two are simply added before factoring.
  class Preconditioner : public StoredMap
  {
  public:
    /// Collective. Couplings below `threshold` are neglected. `previous` is null, or belongs to the
    /// matrix that this one follows; see hmatrix::Factorization::Update.
    Preconditioner(const SystemMatrix                   &matrix,
                   double                                threshold,
                   Monitor                              &monitor,
                   std::shared_ptr<const Preconditioner> previous       = nullptr,
                   bool                                  extends_leaves = false);

    void
    apply(ConstView x, View y, bool transpose) const override;

    Index
    n_bytes() const override;

    const hmatrix::Factorization &
    factorization() const
    {
      return *factors;
    }

    /// Whether it neglects nothing. It still errs by rounding, which the lack of pivoting may
    /// magnify.
    bool
    is_exact() const
    {
      return factors->is_exact() && largest_damping == 0;
    }

    /// The most that was added to the diagonal, so that the ringing of a loop is not magnified.
    double
    damping() const
    {
      return largest_damping;
    }

    /// What that was, for each unknown. It is empty if there was none.
    const std::vector<Complex> &
    added_diagonal() const
    {
      return diagonal;
    }

  private:
    void
    main_product(ConstView x, View y) const override;

    bool
    has_other_parts() const override;

    hmatrix::Factorization::Addends
    addends(const SystemMatrix &matrix, double threshold);

    /// (A + B C B^T)^-1 = P - P B (1 + C B^T P B)^-1 C B^T P, where P stands for A^-1.
    void
    correct_for(const LowRankTerm &term, double threshold);

    std::shared_ptr<const hmatrix::Factorization> factors;
    /// Null, unless they are applied by projection.
    std::shared_ptr<const ConstraintTerm> constraints;
    /// P B, and what stands between that and its transpose.
    Matrix               solved, core;
    std::vector<Complex> diagonal;
    double               largest_damping = 0;
  };
} // namespace arcwave::internal
