#pragma once

#include "spaces/discretization.h"

namespace arcwave::internal
{
  /// What the free faces add to the Potential of some unscaled coefficients, at points in the
  /// solid.
  std::vector<FieldValue>
  echo_field(const Discretization      &space,
             const Complex             *coefficients,
             const std::vector<Planar> &points,
             bool                       with_gradient,
             double                     accuracy);
} // namespace arcwave::internal
