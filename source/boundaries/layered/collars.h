#pragma once

// A collar is a stretch of a free face above arcs that come near it. It joins the arcs as one more
// crack, so that a mouth is a junction and a thin ligament a near miss. doc/method.md has the rest.

#include "geometry/arc_definition.h"
#include "geometry/free_faces.h"
#include "geometry/geometry.h"

namespace arcwave::internal
{
  /// Appends collars that reach `margin` beyond all parts of the arcs above `depth`, and cover all
  /// that one network cuts off. Their + sides face the solid. Rejects what Graph does.
  void
  append_collars(std::vector<ArcDefinition> &arcs,
                 const FreeFaces            &faces,
                 bool                        arcs_may_meet,
                 double                      depth,
                 double                      margin);
} // namespace arcwave::internal
