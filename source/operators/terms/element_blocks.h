#pragma once

// Scaled Galerkin blocks of any functions, summed from pairs of their elements. Springs are
// included. The block of each panel with itself is made larger by the share `stiffening`.

#include "spaces/patch.h"

namespace arcwave::internal
{
  /// The patches may share panels, but no function.
  Matrix
  couple_elements(const Domain &domain,
                  const Patch  &rows,
                  const Patch  &columns,
                  double        accuracy,
                  double        stiffening = 0);

  /// A patch with itself, but for the block of each series with itself.
  Matrix
  couple_own_elements(const Domain &domain,
                      const Patch  &patch,
                      double        accuracy,
                      double        stiffening = 0);
} // namespace arcwave::internal
