#pragma once

#include "base/dense/blas.h"

namespace arcwave::testing
{
  /// In the Frobenius norm, relative to `expected`.
  inline double
  relative_difference(internal::Matrix found, const internal::Matrix &expected)
  {
    internal::add(-1, expected, found);
    return internal::frobenius_norm(found) / internal::frobenius_norm(expected);
  }
} // namespace arcwave::testing
