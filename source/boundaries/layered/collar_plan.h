#pragma once

#include "boundaries/layered/crossover.h"
#include "boundaries/layered/layered_medium.h"
#include "geometry/arc_definition.h"

namespace arcwave::internal
{
  /// Appends collars where the echoes of arcs near a face would take too many wavenumbers. They
  /// carry the short waves of the crossover that is returned. Without collars, there are none.
  Crossover
  plan_collars(std::vector<ArcDefinition> &arcs,
               const LayeredMedium        &layered_medium,
               bool                        arcs_may_meet,
               double                      accuracy);
} // namespace arcwave::internal
