#pragma once

#include "base/invariant.h"
#include "base/parallel/communicator.h"

#include <optional>

namespace arcwave::internal
{
  /// A complex matrix that can be applied. Its storage and work may be spread over ranks. Its
  /// vectors are whole on each of them, unless it has own_rows().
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

    /// If the map is square, and each rank can do with some rows of the vectors: those of this
    /// rank. Each row belongs to one.
    virtual std::optional<std::vector<Index>>
    own_rows() const
    {
      return {};
    }

    /// apply() for vectors that have those rows alone. All ranks must call it.
    virtual void
    apply_to_own_rows(ConstView /*x*/, View /*y*/, bool /*transpose*/) const
    {
      ARCWAVE_ASSERT(!"the map has no own_rows()");
    }

    Matrix
    operator*(const ConstView x) const
    {
      Matrix y(n_rows(), x.n_columns);
      apply(x, y, false);
      return y;
    }
  };
} // namespace arcwave::internal
