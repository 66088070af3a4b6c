#include "spaces/domain.h"

#include "geometry/distance.h"

namespace arcwave::internal
{
  Index
  Domain::given_arc(Index arc, const Planar point) const
  {
    if (!arcs[arc].is_collar)
      return arc;
    double least = infinity;
    for (Index e = 0; e < graph.first_edge[n_given_arcs]; ++e)
      if (const Curve &curve = *graph.edges[e].curve; gap(curve.disc(), {point, 0}) < least)
        if (const double distance = project(curve, point - curve.origin()).distance;
            distance < least)
          {
            least = distance;
            arc   = graph.edges[e].arc;
          }
    return arc;
  }
} // namespace arcwave::internal
