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

    /// Prepares solve_within() for these unknowns.
    void
    restrict_to(const std::vector<Index> &unknowns);

    /// The same as solve() if b vanishes but for those unknowns, and only those of x are wanted. It
    /// touches only the part of the factors that they reach.
    void
    solve_within(Number *x, const Number *b) const;

  private:
    /// The rows of a triangular matrix, without its diagonal.
    struct Rows
    {
      std::vector<Index>        starts{0};
      std::vector<unsigned int> columns;
      std::vector<Number>       values;
    };

    std::shared_ptr<void> factors;
    /// L and the transpose of U, on the pivots that are reached.
    Rows lower, upper;

    struct Pivot
    {
      Index  row, column;
      double row_scale;
      Number inverse;
    };

    std::vector<Pivot> pivots;
  };
} // namespace arcwave::internal
