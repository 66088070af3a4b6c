#pragma once

#include "hmatrix/cross_approximation.h"
#include "spaces/discretization.h"

namespace arcwave::internal
{
  /// The scaled block between two networks, by cross approximation between their point sources.
  /// Returns nothing if they are too close or too large for that to pay.
  std::optional<LowRank>
  couple_from_afar(const Discretization &discretization,
                   std::array<Index, 2>  networks,
                   double                accuracy);
} // namespace arcwave::internal
