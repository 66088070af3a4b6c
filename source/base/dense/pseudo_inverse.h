#pragma once

#include "base/dense/matrix.h"

namespace arcwave::internal
{
  /// The inverse of a real matrix J^T J, on the directions that J determines.
  class PseudoInverse
  {
  public:
    /// From the upper triangle. Eigenvalues count as zero if they are below `least`, or below
    /// `least_share` of the largest.
    PseudoInverse(RealMatrix upper, double least, double least_share);

    RealMatrix
    operator*(BasicView<const double> b) const;

    Index
    rank() const
    {
      return roots.n_columns();
    }

    /// The squared length of the part of a unit vector that J does not see.
    double
    unseen_share(const Index k) const
    {
      return unseen[k];
    }

  private:
    /// The eigenvectors, over the roots of their eigenvalues.
    RealMatrix          roots;
    std::vector<double> unseen;
  };
} // namespace arcwave::internal
