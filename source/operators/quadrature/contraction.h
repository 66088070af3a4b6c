#pragma once

#include "base/dense/matrix.h"

namespace arcwave::internal
{
  /// Adds left^T K right to `block`, for each of the c^2 planes K of a Kernel. `left` has a row for
  /// each target and `right` for each source. The block is by column of those, and then component.
  void
  add_contraction(const Complex       *planes,
                  Index                c,
                  const RealMatrix    &left,
                  const RealMatrix    &right,
                  std::vector<double> &scratch,
                  View                 block);
} // namespace arcwave::internal
