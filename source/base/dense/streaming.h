#pragma once

// Products with one vector are bound by the memory's bandwidth. BLAS has none that reads a matrix
// once for itself and its transpose, or that reads single and computes in double precision.

#include "base/dense/matrix.h"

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

  void
  stream_product(ConstView a, const StreamedVectors &vectors);
  void
  stream_product(BasicView<const Single> a, const StreamedVectors &vectors);
  void
  stream_product(BasicView<const float> a, const StreamedVectors &vectors);

  void
  stream_product(BasicView<const double> a, const StreamedVectors &vectors);
} // namespace arcwave::internal
