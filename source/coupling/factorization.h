#pragma once

#include <deal.II/lac/sparse_matrix.h>

#include "base/types.h"

#include <memory>
#include <vector>

namespace arcwave::internal
{
  /// The LU factors of a body's matrix, from UMFPACK. deal.II's wrapper refines each solution
  /// iteratively, which would triple the cost of an iteration of the coupling.
  template <typename Number>
  class Factorization
  {
  public:
    /// Puts a spring at each of the `supports`. A load in balance does not stretch them.
    Factorization(const dealii::SparseMatrix<Number> &matrix, const std::vector<Index> &supports);

    void
    solve(Number *x, const Number *b) const;

  private:
    std::shared_ptr<void> factors;
  };
} // namespace arcwave::internal
