#pragma once

#include "base/communicator.h"

namespace arcwave::internal
{
  /// A complex matrix that can be applied. Its storage and work may be spread over ranks, but its
  /// vectors are whole on each of them.
  class LinearMap
  {
  public:
    virtual ~LinearMap() = default;

    virtual Index
    n_rows() const = 0;

    virtual Index
    n_columns() const
    {
      return n_rows();
    }

    virtual const Communicator &
    ranks() const = 0;

    /// y = A x or y = A^T x, for any number of columns. The two must not overlap.
    virtual void
    apply(ConstView x, View y, bool transpose) const = 0;

    Matrix
    operator*(const ConstView x) const
    {
      Matrix y(n_rows(), x.n_columns);
      apply(x, y, false);
      return y;
    }
  };
} // namespace arcwave::internal
