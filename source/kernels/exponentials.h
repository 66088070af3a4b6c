#pragma once

#include "base/types.h"

namespace arcwave::internal
{
  /// Replaces n numbers by their exponentials, in SIMD. Those below 1e-100 become 0, so that their
  /// products do not underflow.
  void
  exponentiate(Complex *values, Index n);
} // namespace arcwave::internal
