#pragma once

#include "base/dense/matrix.h"

namespace arcwave::internal
{
  /// The Cholesky factors of normal equations whose diagonal is raised by a small share, as in the
  /// ridge regression of Hoerl and Kennard (1970). An unknown without any effect stays 0.
  class RidgeFactors
  {
  public:
    /// From the upper triangle. The share grows if rounding has left the matrix indefinite.
    RidgeFactors(BasicView<const double> upper, double least_share);

    /// The matrix h for which h^T h is b^T A^-1 b.
    RealMatrix
    half_solve(BasicView<const double> b) const;

    RealMatrix
    solve(BasicView<const double> b) const;

    /// What the ridge adds to the sum of squares for a solution.
    double
    penalty(const RealMatrix &x) const;

    /// The effective number of unknowns: the trace of the hat matrix.
    double
    n_determined() const;

  private:
    double              share;
    std::vector<double> scales;
    RealMatrix          factor;
  };
} // namespace arcwave::internal
