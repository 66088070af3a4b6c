#pragma once

#include "spaces/element.h"

namespace arcwave::internal
{
  /// The field of one element at a point however close to it, which lies at `offset` from the
  /// element's nearest point t.
  ///
  /// It uses Gauss-Legendre panels in the element's variable, halved towards the point until each
  /// is at least its own length away. The kernels are no worse than 1 / r, so nothing cancels,
  /// provided that the chords to the point keep their digits: they are measured from the nearest
  /// point.
  FieldValue
  radiate_nearby(const Kernel       &kernel,
                 const Element      &element,
                 const LocalDensity &density,
                 double              t,
                 Planar              offset,
                 bool                with_gradient);
} // namespace arcwave::internal
