#pragma once

// Products with one vector are bound by the memory's bandwidth. BLAS has none that reads a matrix
// once for itself and its transpose, or that reads narrow numbers and computes in double precision.

#include "base/dense/matrix.h"

#include <cstdint>
#include <variant>

namespace arcwave::internal
{
  /// y_rows += alpha a x_columns and y_columns += alpha a^T x_rows. Either is skipped if its
  /// vectors are null.
  struct StreamedVectors
  {
    Complex        alpha;
    const Complex *x_rows, *x_columns;
    Complex       *y_rows, *y_columns;
  };

  using AnyView = std::variant<ConstView,
                               BasicView<const Single>,
                               BasicView<const double>,
                               BasicView<const float>,
                               BasicView<const std::int32_t>>;

  void
  stream_product(const AnyView &a, const StreamedVectors &vectors);
} // namespace arcwave::internal
