#pragma once

#include "base/parallel/linear_map.h"

#include <arcwave/operator.h>

namespace arcwave::internal
{
  /// The library's own way into an Operator.
  struct OperatorAccess
  {
    static Operator
    make(std::shared_ptr<const LinearMap> map)
    {
      return Operator(std::move(map));
    }

    static const std::shared_ptr<const LinearMap> &
    map(const Operator &op)
    {
      return op.map;
    }
  };

  /// The product with the real form of `map`, or with the transpose of that, which is the adjoint.
  Matrix
  real_form_product(const LinearMap &map, Matrix x, bool transpose);
} // namespace arcwave::internal
