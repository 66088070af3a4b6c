#pragma once

#include "base/dense/matrix.h"

namespace arcwave::internal
{
  /// A symmetric term of the scaled equations that joins distant unknowns, and is of low rank.
  /// Every rank holds all of it.
  class LowRankTerm
  {
  public:
    virtual ~LowRankTerm() = default;

    /// y += A x
    virtual void
    add_product(ConstView x, View y) const = 0;

    virtual void
    add_to(View dense) const = 0;

    virtual Index
    n_bytes() const = 0;

    /// The relative error that rounding leaves in its entries, beyond their last digit.
    virtual double
    rounding() const
    {
      return 0;
    }
  };
} // namespace arcwave::internal
