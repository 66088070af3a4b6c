#pragma once

// What arcs may do at a free face.

#include "geometry/graph.h"

namespace arcwave::internal
{
  /// Rejects a rigid arc that meets a collar, and a crack that runs along one.
  void
  check_contact_with_collar(const ArcDefinition &arc,
                            Index                number,
                            bool                 overlaps,
                            const std::string   &place);

  /// Whether the edge through the point s on a piece of an arc is to be kept. Only a hole may have
  /// edges in the air.
  bool
  is_in_solid(
    const FreeFaces &faces, const ArcDefinition &arc, Index number, const Curve &piece, double s);

  /// The sliver between the surface and an arc that touches it has no stiffness at its end.
  void
  reject_cusps_at_collars(const Graph &graph, const std::vector<ArcDefinition> &arcs);
} // namespace arcwave::internal
