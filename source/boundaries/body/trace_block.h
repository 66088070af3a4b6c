#pragma once

#include "boundaries/body/boundary_points.h"

namespace arcwave::internal
{
  /// Adds what the shapes of an element radiate to the places, to a block as BoundaryTraces has it.
  void
  integrate_trace_block(const Kernel         &kernel,
                        const Element        &element,
                        const BoundaryPoints &places,
                        double                accuracy,
                        BasicView<double>     block);
} // namespace arcwave::internal
