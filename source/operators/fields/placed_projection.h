#pragma once

#include "operators/fields/excitation.h"
#include "spaces/discretization.h"

namespace arcwave::internal
{
  /// The scaled right-hand sides, with a column for each of some excitations that share the source
  /// of their PlacedSource.
  Matrix
  project_placed(const Discretization                  &discretization,
                 const std::vector<const Excitation *> &excitations,
                 double                                 accuracy);
} // namespace arcwave::internal
