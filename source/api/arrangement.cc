#include <arcwave/arrangement.h>

#include "boundaries/layered/collars.h"
#include "geometry/geometry.h"
#include "solver/access.h"

namespace arcwave::internal
{
  namespace
  {
    std::vector<ArcDefinition>
    with_collars(const std::vector<Arc> &given, const FreeFaces &faces)
    {
      if (given.empty() && faces.empty())
        reject("there are no arcs");
      std::vector<ArcDefinition> arcs = Access::definitions(given);
      if (!faces.empty())
        append_collars(arcs, faces, true, 0, enclosing_disc(arcs).radius);
      return arcs;
    }
  } // namespace

  struct ArrangementData : Geometry
  {
    ArrangementData(const std::vector<Arc> &given, const FreeFaces &faces)
      : Geometry(with_collars(given, faces), true, faces)
    {}

    /// The arc of each edge that leaves a vertex, but for collars.
    std::vector<unsigned int>
    branches(const Vertex &vertex) const
    {
      std::vector<unsigned int> result;
      for (const EdgeEnd &end : vertex.ends)
        if (const Index arc = graph.edges[end.edge].arc; !arcs[arc].condition.is_collar())
          result.push_back(arc);
      return result;
    }
  };
} // namespace arcwave::internal

namespace arcwave
{
  using namespace internal;

  Arrangement::Arrangement(const std::vector<Arc> &arcs)
    : data(std::make_shared<const ArrangementData>(arcs, FreeFaces()))
  {}

  Arrangement::Arrangement(const std::vector<Arc> &arcs, const Surface &surface)
    : data(std::make_shared<const ArrangementData>(arcs, faces_of(surface)))
  {}

  std::vector<Arrangement::Junction>
  Arrangement::junctions() const
  {
    std::vector<Junction> result;
    for (const Vertex &vertex : data->graph.vertices)
      if (std::vector<unsigned int> branches = data->branches(vertex);
          branches.size() > 2 || (branches.size() == 2 && branches[0] != branches[1]))
        result.push_back({to_point(vertex.point), std::move(branches)});
    return result;
  }

  std::vector<dealii::Point<2>>
  Arrangement::mouths() const
  {
    std::vector<dealii::Point<2>> result;
    for (const Vertex &vertex : data->graph.vertices)
      if (const Index n = data->branches(vertex).size(); n > 0 && n < vertex.ends.size())
        result.push_back(to_point(vertex.point));
    return result;
  }

  unsigned int
  Arrangement::n_tips() const
  {
    const Graph &graph = data->graph;
    return std::count_if(graph.vertices.begin(), graph.vertices.end(), [&](const Vertex &vertex) {
      return vertex.is_tip() && !data->branches(vertex).empty() &&
             !data->arcs[graph.edges[vertex.ends[0].edge].arc].condition.is_rigid();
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
    return Regions::loose(data->graph, data->arcs, data->given_conditions(), polarization)
             .all()
             .size() -
           data->holes.all().size();
  }

  std::optional<unsigned int>
  Arrangement::hole_at(const dealii::Point<2> &point) const
  {
    return data->holes.hole_at(data->graph, to_planar(point));
  }
} // namespace arcwave
