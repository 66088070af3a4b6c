#pragma once

#include "base/types.h"

#include <vector>

namespace arcwave::internal
{
  /// A real linear system with at least as many equations as unknowns.
  class LeastSquares
  {
  public:
    LeastSquares(const Index n_rows, const Index n_columns)
      : n_rows(n_rows)
      , n_columns(n_columns)
      , matrix(n_rows * n_columns)
      , values(n_rows)
    {}

    double &
    operator()(const Index row, const Index column)
    {
      return matrix[row + column * n_rows];
    }

    /// The right-hand side before solve(), and the unknowns after it.
    double &
    operator[](const Index row)
    {
      return values[row];
    }

    double
    operator[](const Index row) const
    {
      return values[row];
    }

    /// Returns the sum of the squared residuals, or infinity for a singular system.
    double
    solve();

    /// After solve(), the variance of the sum of the unknowns with these weights, if each value of
    /// the right-hand side has the variance 1.
    double
    variance(std::vector<double> weights) const;

  private:
    Index               n_rows, n_columns;
    std::vector<double> matrix, values;
  };
} // namespace arcwave::internal
