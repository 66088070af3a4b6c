#include <arcwave/arrangement.h>

#include "solver/access.h"

namespace arcwave::internal
{
  struct ArrangementData
  {
    explicit ArrangementData(std::vector<ArcDefinition> given)
      : arcs(std::move(given))
      , graph(arcs, true)
      , holes(Regions::holes(graph, arcs))
    {}

    std::vector<ArcDefinition> arcs;
    Graph                      graph;
    Regions                    holes;
  };
} // namespace arcwave::internal

namespace arcwave
{
  using namespace internal;

  Arrangement::Arrangement(const std::vector<Arc> &arcs)
  {
    if (arcs.empty())
      reject("there are no arcs");
    data = std::make_shared<const ArrangementData>(Access::definitions(arcs));
  }

  std::vector<Arrangement::Junction>
  Arrangement::junctions() const
  {
    std::vector<Junction> result;
    for (const Vertex &vertex : data->graph.vertices)
      {
        Junction junction{to_point(vertex.point), {}};
        for (const EdgeEnd &end : vertex.ends)
          junction.branches.push_back(data->graph.edges[end.edge].arc);
        if (junction.branches.size() > 2 || junction.branches.front() != junction.branches.back())
          result.push_back(std::move(junction));
      }
    return result;
  }

  unsigned int
  Arrangement::n_tips() const
  {
    const Graph &graph = data->graph;
    return std::count_if(graph.vertices.begin(), graph.vertices.end(), [&](const Vertex &vertex) {
      return vertex.is_tip() &&
             data->arcs[graph.edges[vertex.ends[0].edge].arc].kind == ArcKind::crack;
    });
  }

  unsigned int
  Arrangement::n_enclosed_blocks() const
  {
    // Euler's formula for a plane graph.
    const Graph &graph = data->graph;
    return graph.edges.size() + graph.networks.size() - graph.vertices.size() -
           data->holes.all().size();
  }

  unsigned int
  Arrangement::n_loose_blocks(const Polarization polarization) const
  {
    return Regions::loose(data->graph, data->arcs, polarization).all().size() -
           data->holes.all().size();
  }

  std::optional<unsigned int>
  Arrangement::hole_at(const dealii::Point<2> &point) const
  {
    return data->holes.hole_at(data->graph, to_planar(point));
  }
} // namespace arcwave
