#pragma once

#include "fields/density.h"
#include "geometry/distance.h"

namespace arcwave::internal
{
  /// The field of one arc at a point however close to it, given relative to the arc's origin.
  ///
  /// It uses Gauss-Legendre panels in acos(t), halved towards the point until each is at least its
  /// own length away. The kernels are no worse than 1 / r, so nothing cancels, provided that the
  /// chords to the point keep their digits: they are measured from the nearest point of the arc.
  /// A point on the arc counts as lying just on its + side.
  FieldValue
  radiate_nearby(const Kernel     &kernel,
                 const Scatterer  &arc,
                 const ArcDensity &density,
                 Planar            target,
                 const Projection &nearest,
                 bool              with_gradient);
} // namespace arcwave::internal
