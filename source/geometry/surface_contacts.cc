#include "geometry/surface_contacts.h"

#include "base/errors.h"
#include "geometry/contacts.h"

#include <algorithm>

namespace arcwave::internal
{
  void
  check_contact_with_collar(const ArcDefinition &arc,
                            const Index          number,
                            const bool           overlaps,
                            const std::string   &place)
  {
    if (arc.condition.is_rigid())
      reject({ErrorSubject::arcs, {number}}, " meets the free surface at ", place,
             ", which a rigid arc may not");
    if (overlaps && !arc.condition.is_wall())
      reject({ErrorSubject::arcs, {number}}, " runs along the free surface from ", place);
  }

  bool
  is_in_solid(const FreeFaces     &faces,
              const ArcDefinition &arc,
              const Index          number,
              const Curve         &piece,
              const double         s)
  {
    if (faces.empty() || arc.condition.is_collar())
      return true;
    const double depth = least_depth(faces, piece.point(s));
    if (arc.condition.is_wall())
      return depth > touching_distance(piece);
    if (depth < 0)
      reject({ErrorSubject::arcs, {number}}, " passes through ",
             describe_place(piece.point(s), -10 * depth),
             ", which is in the air; a crack may end on the surface, but not cross it");
    return true;
  }

  void
  reject_cusps_at_collars(const Graph &graph, const std::vector<ArcDefinition> &arcs)
  {
    // A point of tangency is known to the root of the touching distance, and so is its angle.
    constexpr double least_angle = 5e-4;
    for (const Vertex &vertex : graph.vertices)
      {
        const auto is_collar = [&](const EdgeEnd &end) {
          return arcs[graph.edges[end.edge].arc].condition.is_collar();
        };
        if (std::none_of(vertex.ends.begin(), vertex.ends.end(), is_collar))
          continue;
        for (const EdgeEnd &end : vertex.ends)
          if (const Edge &edge = graph.edges[end.edge];
              !is_collar(end) && std::abs(graph.direction(end).imag()) < least_angle)
            reject({ErrorSubject::arcs, {edge.arc}}, " is tangent to the free surface at ",
                   describe_place(vertex.point, edge.curve->length()),
                   "; let it meet the surface at an angle, or leave a gap");
      }
  }
} // namespace arcwave::internal
