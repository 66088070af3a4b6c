#pragma once

#include "base/dense/matrix.h"

namespace arcwave::internal
{
  /// A few solutions of one linear system, which serve any later load that is a sum of their loads.
  /// After the three unit stresses of a compliance, that is every remote stress.
  class KnownSolutions
  {
  public:
    KnownSolutions() = default;

    /// Keeps the first few columns of the loads and of their solutions.
    KnownSolutions(const Matrix &b, const Matrix &x);

    /// Replaces each column of x for which that of b is such a sum.
    void
    substitute(const Matrix &b, Matrix &x) const;

  private:
    /// The loads are orthonormal.
    Matrix loads, solutions;
  };
} // namespace arcwave::internal
