#pragma once

// Scaled Galerkin blocks of the layer potentials between any functions, summed from pairs of their
// elements.

#include "spaces/patch.h"

namespace arcwave::internal
{
  /// Whether a member of the rows and one of the columns are to be integrated. If it is empty, all
  /// are.
  using PairFilter = std::function<bool(Index, Index)>;

  /// The patches may share panels, but no function.
  Matrix
  couple_elements(const Domain     &domain,
                  const Patch      &rows,
                  const Patch      &columns,
                  double            accuracy,
                  const PairFilter &is_wanted = {});

  /// A patch of panels with itself.
  Matrix
  couple_own_elements(const Domain     &domain,
                      const Patch      &patch,
                      double            accuracy,
                      const PairFilter &is_wanted = {});
} // namespace arcwave::internal
