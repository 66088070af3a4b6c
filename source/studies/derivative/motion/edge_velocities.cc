#include "studies/derivative/motion/edge_velocities.h"

#include "base/errors.h"
#include "base/spectral/transform.h"
#include "geometry/contacts.h"

namespace arcwave::internal
{
  namespace
  {
    /// Arcs that part more slowly than this share of the largest speed stay together. It is well
    /// above the errors of a differenced velocity.
    constexpr double parting_share = 1e-6;

    /// Directions whose cross product is below this are parallel.
    constexpr double parallel_within = 1e-6;

    /// The velocity of the piece on which an edge lies, in the parameter of the edge.
    class PieceVelocity
    {
    public:
      PieceVelocity(const Edge &edge, const ArcDefinition &arc, const VelocityDefinition &velocity)
      {
        const Index piece = arc.locate((edge.range[0] + edge.range[1]) / 2).piece;
        for (const Index end : {0, 1})
          range[end] = 2 * ((edge.range[end] - arc.breaks[piece]) /
                            (arc.breaks[piece + 1] - arc.breaks[piece])) -
                       1;
        if (!arc.condition.is_collar())
          series = velocity.pieces[edge.arc][piece];
      }

      Planar
      operator()(const double s) const
      {
        return evaluate(series, between(range[0], range[1], s));
      }

      Series series;
      /// The piece's parameters at the ends of the edge.
      std::array<double, 2> range{};
    };

    /// What an edge asks of the velocity of a vertex.
    struct Demand
    {
      Index  arc;
      Planar velocity, direction;
      /// Whether its arc passes through smoothly, so that only the part across it counts.
      bool slides;

      double
      miss(const Planar given) const
      {
        return slides ? std::abs(cross(direction, given - velocity)) : magnitude(given - velocity);
      }
    };

    std::vector<Demand>
    demands_on(const Vertex &vertex, const Graph &graph, const std::vector<PieceVelocity> &pieces)
    {
      std::vector<Demand> demands;
      for (const EdgeEnd &end : vertex.ends)
        demands.push_back({graph.edges[end.edge].arc, pieces[end.edge](end.end == 0 ? -1 : 1),
                           graph.direction(end), std::abs(pieces[end.edge].range[end.end]) != 1});
      for (Demand &own : demands)
        for (const Demand &other : demands)
          own.slides |=
            other.arc == own.arc && magnitude(own.direction + other.direction) < parallel_within;
      return demands;
    }

    /// That of an end, or else that of the crossing at the widest angle.
    Planar
    likeliest_velocity(const std::vector<Demand> &demands)
    {
      const Demand &first    = demands[0];
      Planar        velocity = first.velocity;
      double        widest   = parallel_within;
      for (const Demand &other : demands)
        {
          if (!other.slides)
            return other.velocity;
          if (const double sine = cross(other.direction, first.direction); std::abs(sine) > widest)
            {
              widest = std::abs(sine);
              velocity =
                first.velocity +
                first.direction * cross(other.direction, other.velocity - first.velocity) / sine;
            }
        }
      return velocity;
    }

    Planar
    vertex_velocity(const std::vector<Demand>        &demands,
                    const std::vector<ArcDefinition> &arcs,
                    const Planar                      point,
                    const double                      allowed)
    {
      Planar     velocity = likeliest_velocity(demands);
      const auto nearest =
        std::min_element(demands.begin(), demands.end(), [&](const Demand &a, const Demand &b) {
          return std::pair(arcs[a.arc].condition.is_collar(), a.slides) <
                 std::pair(arcs[b.arc].condition.is_collar(), b.slides);
        });
      for (const Demand &demand : demands)
        if (demand.miss(velocity) > allowed)
          reject({ErrorSubject::arcs, {nearest->arc}}, " would part from ",
                 arcs[demand.arc].condition.is_collar() ? "the free surface" :
                 demand.arc == nearest->arc             ? "itself" :
                                                          concatenate("arc ", demand.arc),
                 " at ", describe_place(point, arcs[nearest->arc].length()),
                 ", so the results would jump; let what meets there move together");
      for (const Demand &demand : demands)
        if (arcs[demand.arc].condition.is_collar())
          velocity.imag(0);
      return velocity;
    }

    /// The piece's velocity, and a slip along the edge that grows evenly from one end to the other.
    Series
    edge_series(const Curve &curve, const PieceVelocity &piece, const std::array<Planar, 2> &ends)
    {
      std::array<double, 2> slips{};
      for (const Index end : {0, 1})
        {
          const double s = end == 0 ? -1 : 1;
          slips[end] = dot(ends[end] - piece(s), curve.velocity(s)) / std::norm(curve.velocity(s));
        }
      Series series = piece.series;
      if (slips[0] != 0 || slips[1] != 0 || piece.range[0] != -1 || piece.range[1] != 1)
        {
          const Index size = std::max(series.size(), curve.series().size()),
                      n    = transform_size(size);
          std::vector<Complex> values;
          for (const double s : ChebyshevNodes::of_size(n).t)
            values.push_back(piece(s) + between(slips[0], slips[1], s) * curve.velocity(s));
          series = ChebyshevTransform(n).interpolate(values.data());
          series.resize(size);
        }
      series.resize(std::max<Index>(series.size(), 2));
      const Planar before = ends[0] - evaluate(series, -1), after = ends[1] - evaluate(series, 1);
      series[0] += (after + before) / 2.;
      series[1] += (after - before) / 2.;
      return series;
    }
  } // namespace

  std::vector<EdgeVelocity>
  edge_velocities(const Graph                      &graph,
                  const std::vector<ArcDefinition> &arcs,
                  const VelocityDefinition         &velocity)
  {
    const auto given_end = std::find_if(
      arcs.begin(), arcs.end(), [](const ArcDefinition &arc) { return arc.condition.is_collar(); });
    if (!std::equal(arcs.begin(), given_end, velocity.pieces.begin(), velocity.pieces.end(),
                    [](const ArcDefinition &arc, const auto &pieces) {
                      return arc.pieces.size() == pieces.size();
                    }))
      reject("it belongs to arcs of another number, or with other corners");

    std::vector<PieceVelocity> pieces;
    pieces.reserve(graph.edges.size());
    for (const Edge &edge : graph.edges)
      pieces.emplace_back(edge, arcs[edge.arc], velocity);

    const double allowed = std::max(parting_share * velocity.speed(), 100 * velocity.noise);
    std::vector<EdgeVelocity> result(graph.edges.size());
    for (const Vertex &vertex : graph.vertices)
      {
        const Planar own =
          vertex_velocity(demands_on(vertex, graph, pieces), arcs, vertex.point, allowed);
        for (const EdgeEnd &end : vertex.ends)
          result[end.edge].ends[end.end] = own;
      }
    for (Index edge = 0; edge < result.size(); ++edge)
      if (EdgeVelocity &own = result[edge];
          !pieces[edge].series.empty() || own.ends[0] != 0. || own.ends[1] != 0.)
        own.series = edge_series(*graph.edges[edge].curve, pieces[edge], own.ends);
    return result;
  }
} // namespace arcwave::internal
