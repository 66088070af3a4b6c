#include "geometry/geometry.h"

#include "geometry/distance.h"
#include "geometry/slivers.h"

namespace arcwave::internal
{
  Geometry::Geometry(std::vector<ArcDefinition> given, const bool arcs_may_meet, FreeFaces faces)
    : arcs(std::move(given))
    , n_given_arcs(
        std::count_if(arcs.begin(),
                      arcs.end(),
                      [](const ArcDefinition &arc) { return !arc.condition.is_collar(); }))
    , graph(arcs, arcs_may_meet, std::move(faces))
    , box(box_in_solid(arcs, graph.faces))
    , holes(Regions::holes(graph, arcs))
    , slivers(sliver_ratios(graph))
  {}

  std::vector<Condition>
  Geometry::given_conditions() const
  {
    std::vector<Condition> conditions;
    conditions.reserve(graph.edges.size());
    for (const Edge &edge : graph.edges)
      conditions.push_back(arcs[edge.arc].condition);
    return conditions;
  }

  Index
  Geometry::given_arc(Index arc, const Planar point) const
  {
    if (!arcs[arc].condition.is_collar())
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

  Box
  box_in_solid(const std::vector<ArcDefinition> &arcs, const FreeFaces &faces)
  {
    Box box;
    for (const ArcDefinition &arc : arcs)
      for (const auto &piece : arc.pieces)
        if (!arc.condition.is_collar())
          box.include(part_between(*piece, faces.size() > 1 ? faces[1].level : -infinity,
                                   faces.empty() ? infinity : faces[0].level));
    return box;
  }
} // namespace arcwave::internal
