#pragma once

#include "base/dense/matrix.h"

namespace arcwave::internal
{
  /// LU factors with partial pivoting, held as Complex or Single. LAPACK factors each panel; the
  /// updates are spread over TBB's threads, which LAPACK cannot do.
  template <typename Number>
  class LU
  {
  public:
    LU() = default;

    explicit LU(BasicMatrix<Number> matrix);

    /// b = A^-1 b or A^-T b, in double precision whatever the factors are held in.
    void
    solve(View b, bool transpose = false) const;

    /// b = A^-1 b in the precision of the factors.
    void
    solve_in_own_precision(View b) const;

    /// The same for vectors that have that precision.
    void
    solve_as_held(BasicView<Number> b) const;

    Index
    n_bytes() const
    {
      return factors.n_bytes();
    }

  private:
    static constexpr Index panel_width = 128;

    BasicView<Number>
    panel(Index k);
    void
    factor_panel(Index k);
    void
    update_panel(Index k, Index target);

    BasicMatrix<Number> factors;
    /// Row i was exchanged with this row.
    std::vector<Index> pivots;
  };
} // namespace arcwave::internal
