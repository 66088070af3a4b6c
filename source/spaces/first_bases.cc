#include "spaces/first_bases.h"

#include "base/common/limits.h"
#include "base/fingerprint.h"
#include "base/heuristics.h"
#include "base/parallel/threads.h"
#include "spaces/panels/panel_basis.h"
#include "spaces/series/series_basis.h"

#include <unordered_map>

namespace arcwave::internal
{
  namespace
  {
    /// The modes that the waves and the shape ask for.
    Index
    first_modes(const Curve &curve, const double wavenumber, const double tolerance)
    {
      const double waves = curve.bandwidth(wavenumber, infinity, tolerance / 10);
      const double shape =
        -0.25 * std::log10(tolerance) * static_cast<double>(curve.series().size() - 2);
      return static_cast<Index>(
        std::clamp<double>(1.1 * waves + std::min(shape, 500.) + 2, 6, common::highest_degree + 1));
    }

    /// The modes that the nearest neighbour may ask for. Beside a large network they are cheaper
    /// than the rounds of refinement that would find them.
    Index
    neighbour_modes(const Domain &domain, const Index arc, const double tolerance)
    {
      // In lengths. A neighbour beyond asks for no more than the first modes.
      constexpr double horizon = 3;
      // Over the rate of a straight arc with one source beside its middle.
      constexpr double spare_modes = 4, spare_share = 1.2;

      const Curve &curve    = domain.curve(arc);
      double       distance = infinity;
      for (const Index e : domain.graph.edges_near({curve.origin(), horizon * curve.length()}))
        if (const Edge &edge = domain.graph.edges[e]; edge.arc != arc)
          distance = std::min(distance,
                              closest_approach({&curve}, {edge.curve.get()}, 0, distance).distance);
      const double decay = std::asinh(2 * std::min(distance / curve.length(), horizon));
      return static_cast<Index>(std::min<double>(
        spare_modes - spare_share * std::log(tolerance) / decay, common::highest_degree));
    }

    /// Whether some other arc is too near for a series on this one.
    bool
    has_near_miss(const Domain &domain, const Index arc, const double tolerance)
    {
      const Graph &graph   = domain.graph;
      const Curve &curve   = domain.curve(arc);
      const double share   = domain.geometry->slivers[graph.first_edge[arc]] < 1 ?
                               heuristics::share_of_modes_beside_a_sliver :
                               1;
      const double horizon = SeriesBasis::near_distance(curve, tolerance) / share;
      const double most =
        SeriesBasis::most_modes(domain, arc) - (1 - share) * heuristics::modes_for_a_source;
      for (const Index e : graph.edges_near({curve.origin(), curve.disc().radius + horizon}))
        if (const Curve &other = *graph.edges[e].curve; graph.edges[e].arc != arc)
          if (const Approach nearest = closest_approach({&curve}, {&other}, 0, horizon);
              nearest.distance < horizon)
            // Beside a tip a source costs the least, so the nearest point may not be the worst.
            for (const double t : {nearest.t, -1., 0., 1.})
              {
                const Planar point = other.origin() - curve.origin() + other.local_point(t);
                const double foot  = project(curve, point).t;
                if (curve.modes_for_source(foot, point - curve.local_point(foot), tolerance) > most)
                  return true;
              }
      return false;
    }

    /// Among the networks that `count`.
    template <typename Counts>
    bool
    has_close_neighbour(const Domain &domain, const Index network, const Counts &counts)
    {
      // A series needs six modes for each digit if a neighbour is this share of its length away.
      constexpr double neighbour_share = 0.2;

      const Graph &graph = domain.graph;
      for (const Index edge : domain.network(network).edges)
        {
          const Curve &own     = *graph.edges[edge].curve;
          const double horizon = neighbour_share * own.length();
          for (const Index e : graph.edges_near({own.origin(), own.disc().radius + horizon}))
            if (const Index other = graph.network_of_arc[graph.edges[e].arc];
                other != network && counts(other) &&
                closest_approach({&own}, {graph.edges[e].curve.get()}, horizon / 2, horizon)
                    .distance < horizon)
              return true;
        }
      return false;
    }

    /// An edge is known by its ends. One that has a single tip may have grown there, and is known
    /// by its other end and about the direction in which it leaves that.
    Fingerprint
    identity_of(const Graph &graph, const Index number)
    {
      constexpr double directions_in_radian = 1e4;
      const Edge      &edge                 = graph.edges[number];
      for (const Index end : {0, 1})
        if (const Vertex &root = graph.vertices[edge.vertices[end]];
            !root.is_tip() && graph.vertices[edge.vertices[1 - end]].is_tip())
          return fingerprint(
            end, root.point,
            std::lround(directions_in_radian * std::arg(graph.direction({number, end}))));
      return fingerprint(2, graph.vertices[edge.vertices[0]].point,
                         graph.vertices[edge.vertices[1]].point, edge.curve->point(0));
    }
  } // namespace

  Bases
  first_bases(const Domain &domain, const double tolerance)
  {
    std::vector<char> is_missed(domain.n_networks());
    parallel_for(is_missed.size(), [&](const Index network) {
      is_missed[network] =
        static_cast<char>(SeriesBasis::can_serve(domain, network) &&
                          has_near_miss(domain, domain.first_arc(network), tolerance));
    });
    const bool has_misses = std::count(is_missed.begin(), is_missed.end(), 1) > 0;

    Bases bases(domain.n_networks());
    parallel_for(bases.size(), [&](const Index network) {
      const bool is_crowded =
        is_missed[network] != 0 || ((has_misses || domain.graph.has_joints()) &&
                                    has_close_neighbour(domain, network, [&](const Index other) {
                                      return domain.graph.has_joints() || is_missed[other] != 0;
                                    }));
      if (const Index arc = domain.first_arc(network);
          SeriesBasis::can_serve(domain, network) && !is_crowded)
        bases[network] = std::make_shared<const SeriesBasis>(
          domain, arc,
          std::max(first_modes(domain.curve(arc), domain.medium().wavenumber(), tolerance),
                   domain.graph.has_joints() ? neighbour_modes(domain, arc, tolerance) : 0));
      else
        bases[network] =
          std::make_shared<const PanelBasis>(PanelMesh(domain, network, tolerance, is_crowded));
    });
    return bases;
  }

  std::vector<std::optional<Index>>
  earlier_edges(const Graph &graph, const Graph &earlier)
  {
    std::unordered_map<Fingerprint, Index> known;
    for (Index edge = 0; edge < earlier.edges.size(); ++edge)
      known.emplace(identity_of(earlier, edge), edge);
    std::vector<std::optional<Index>> numbers(graph.edges.size());
    for (Index edge = 0; edge < numbers.size(); ++edge)
      if (const auto found = known.find(identity_of(graph, edge)); found != known.end())
        numbers[edge] = found->second;
    return numbers;
  }

  Bases
  transferred_bases(const Discretization &first, const Discretization &earlier)
  {
    std::vector<std::vector<const Element *>> on_edge(earlier.domain().graph.edges.size());
    for (Index e = 0; e < earlier.n_elements(); ++e)
      on_edge[earlier.element(e).placement().edge].push_back(&earlier.element(e));

    const auto numbers = earlier_edges(first.domain().graph, earlier.domain().graph);
    Bases      bases   = first.bases();
    parallel_for(bases.size(), [&](const Index network) {
      bases[network] = first.basis(network).transferred([&](const Index edge) {
        return numbers[edge] ? on_edge[*numbers[edge]] : std::vector<const Element *>();
      });
    });
    return bases;
  }

  Bases
  fixed_bases(const Domain &domain, const std::vector<Index> &n_modes)
  {
    Bases bases(domain.n_networks());
    parallel_for(bases.size(), [&](const Index network) {
      Index most = 0;
      for (const Index edge : domain.network(network).edges)
        if (const Edge &own = domain.graph.edges[edge]; !domain.condition(own).is_collar())
          most = std::max(most, n_modes[own.arc]);
        else
          most = std::max(most, *std::max_element(n_modes.begin(), n_modes.end()));
      if (SeriesBasis::can_serve(domain, network))
        bases[network] =
          std::make_shared<const SeriesBasis>(domain, domain.first_arc(network), most);
      else
        {
          // The tolerance sets only the modes of a first mesh, which are replaced.
          PanelMesh mesh(
            domain, network, 0.1,
            domain.graph.has_joints() &&
              has_close_neighbour(domain, network, [](Index /*other*/) { return true; }));
          mesh.fix_modes(most);
          bases[network] = std::make_shared<const PanelBasis>(std::move(mesh));
        }
    });
    return bases;
  }
} // namespace arcwave::internal
