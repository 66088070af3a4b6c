#include "geometry/graph.h"

#include "base/errors.h"
#include "geometry/contacts.h"
#include "geometry/surface_contacts.h"

#include <boost/pending/disjoint_sets.hpp>

#include <algorithm>
#include <numeric>

namespace arcwave::internal
{
  namespace
  {
    using DisjointSets = boost::disjoint_sets_with_storage<>;

    constexpr Index unset = std::numeric_limits<Index>::max();

    /// The places on the pieces of all arcs that will be vertices, and which of them coincide.
    class Marks
    {
    public:
      struct Mark
      {
        double s;
        Index  number;
      };

      struct MarkedPiece
      {
        Index             arc, piece;
        std::vector<Mark> marks;
      };

      Marks(const std::vector<ArcDefinition> &arcs, const bool arcs_may_meet)
        : arcs(arcs)
      {
        mark_ends();
        std::vector<Disc> discs;
        discs.reserve(pieces.size());
        for (const MarkedPiece &piece : pieces)
          discs.push_back(
            {curve(piece).origin(), curve(piece).disc().radius + touching_distance(curve(piece))});
        for_each_close_pair(discs, 0, [&](const Index i, const Index j) {
          mark_contacts(pieces[i], pieces[j], arcs_may_meet);
        });
        for (MarkedPiece &piece : pieces)
          merge_neighbours(piece);
      }

      const Curve &
      curve(const MarkedPiece &piece) const
      {
        return *arcs[piece.arc].pieces[piece.piece];
      }

      std::vector<MarkedPiece>          pieces;
      std::vector<std::array<Index, 2>> coincident;
      Index                             n_marks = 0;

    private:
      /// The ends of piece k are the marks 2 k and 2 k + 1.
      void
      mark_ends()
      {
        for (Index arc = 0; arc < arcs.size(); ++arc)
          {
            const Index first = n_marks;
            for (Index piece = 0; piece < arcs[arc].pieces.size(); ++piece, n_marks += 2)
              {
                pieces.push_back({arc, piece, {{-1, n_marks}, {1, n_marks + 1}}});
                if (piece > 0)
                  coincident.push_back({{n_marks - 1, n_marks}});
              }
            if (arcs[arc].condition.is_wall())
              coincident.push_back({{first, n_marks - 1}});
          }
      }

      void
      mark_contacts(MarkedPiece &a, MarkedPiece &b, const bool arcs_may_meet)
      {
        const Contacts contacts = find_contacts(curve(a), curve(b));
        if (contacts.points.empty())
          return;
        const auto place = [&] {
          return describe_place(curve(a).point(contacts.points.back().s),
                                std::min(curve(a).length(), curve(b).length()));
        };
        if (arcs[a.arc].condition.is_collar() || arcs[b.arc].condition.is_collar())
          {
            const Index arc = std::min(a.arc, b.arc);
            check_contact_with_collar(arcs[arc], arc, contacts.overlap, place());
            // The sides next to this one mark the mouth of the notch.
            if (contacts.overlap)
              return;
          }
        else if (a.arc != b.arc && !arcs_may_meet)
          reject({ErrorSubject::arcs, {a.arc, b.arc}}, " cross, touch or overlap at ", place());

        if (contacts.overlap)
          reject({ErrorSubject::arcs, {a.arc, b.arc}}, " run along each other from ", place());
        if (arcs[a.arc].condition.density() != arcs[b.arc].condition.density())
          reject({ErrorSubject::arcs, {a.arc, b.arc}}, " meet at ", place(),
                 ", and a rigid arc may meet only other rigid arcs");
        for (const Approach &contact : contacts.points)
          {
            a.marks.push_back({contact.s, n_marks});
            b.marks.push_back({contact.t, n_marks++});
          }
      }

      /// Sorts the marks, and keeps one of each run that rounding cannot tell apart: an end, if
      /// the run has one.
      void
      merge_neighbours(MarkedPiece &piece)
      {
        std::sort(piece.marks.begin(), piece.marks.end(),
                  [](const Mark &a, const Mark &b) { return a.s < b.s; });
        std::vector<Mark> kept;
        for (const Mark &mark : piece.marks)
          if (kept.empty() || (mark.s - kept.back().s) * magnitude(curve(piece).velocity(mark.s)) >
                                2 * touching_distance(curve(piece)))
            kept.push_back(mark);
          else
            {
              coincident.push_back({{kept.back().number, mark.number}});
              if (mark.s == 1)
                kept.back() = mark;
            }
        piece.marks = std::move(kept);
      }

      const std::vector<ArcDefinition> &arcs;
    };

    /// With room for the points that are beside an end.
    Disc
    padded_disc(const Edge &edge)
    {
      return {edge.curve->origin(), 1.001 * edge.curve->disc().radius};
    }

    /// The part of a curve between two parameters, sheared so that it ends on the two points.
    std::shared_ptr<const Curve>
    edge_curve(
      const Curve &curve, const double begin, const double end, const Planar from, const Planar to)
    {
      Series       series      = chords_from(curve.series(), begin,
                                             [&](const double s) { return (end - begin) * (1 + s) / 2; });
      const Planar miss_before = -evaluate(series, -1),
                   miss_after  = to - from - evaluate(series, 1);
      series[0] += 0.5 * (miss_after + miss_before);
      series[1] += 0.5 * (miss_after - miss_before);
      return std::make_shared<const Curve>(from, std::move(series), curve.uncertainty());
    }
  } // namespace

  Graph::Graph(const std::vector<ArcDefinition> &arcs, const bool arcs_may_meet, FreeFaces given)
    : faces(std::move(given))
  {
    const Marks  marks(arcs, arcs_may_meet);
    DisjointSets sets(marks.n_marks);
    for (const auto &[a, b] : marks.coincident)
      sets.union_set(a, b);

    // The end of a piece was given by the user, and so places a vertex before a crossing does.
    std::vector<Index> vertex_of(marks.n_marks, unset), n_marks_at;
    for (const bool ends : {true, false})
      for (const Marks::MarkedPiece &piece : marks.pieces)
        for (const Marks::Mark &mark : piece.marks)
          if (Index &vertex = vertex_of[sets.find_set(mark.number)];
              (std::abs(mark.s) == 1) == ends)
            {
              if (vertex == unset)
                {
                  vertex = vertices.size();
                  vertices.push_back({marks.curve(piece).point(mark.s), {}});
                  n_marks_at.push_back(0);
                }
              ++n_marks_at[vertex];
              if (arcs[piece.arc].condition.is_collar() && !faces.empty())
                vertices[vertex].point.imag(marks.curve(piece).origin().imag());
            }

    for (const Marks::MarkedPiece &piece : marks.pieces)
      for (Index k = 1; k < piece.marks.size(); ++k)
        {
          const ArcDefinition &arc   = arcs[piece.arc];
          const double         begin = piece.marks[k - 1].s, end = piece.marks[k].s;
          const Index          from = vertex_of[sets.find_set(piece.marks[k - 1].number)];
          const Index          to   = vertex_of[sets.find_set(piece.marks[k].number)];
          if (from == to && (end - begin) * marks.curve(piece).max_speed() <
                              1e3 * touching_distance(marks.curve(piece)))
            continue;
          if (!is_in_solid(faces, arc, piece.arc, marks.curve(piece), (begin + end) / 2))
            continue;
          if (first_edge.size() == piece.arc)
            first_edge.push_back(edges.size());
          vertices[from].ends.push_back({edges.size(), 0});
          vertices[to].ends.push_back({edges.size(), 1});
          const bool untouched = piece.marks.size() == 2 && n_marks_at[from] + n_marks_at[to] == 2;
          edges.push_back(
            {untouched ?
               arc.pieces[piece.piece] :
               edge_curve(marks.curve(piece), begin, end, vertices[from].point, vertices[to].point),
             piece.arc,
             {{arc.parameter({piece.piece, begin}), arc.parameter({piece.piece, end})}},
             {{from, to}}});
        }
    if (const Index arc = first_edge.size(); arc != arcs.size())
      reject({ErrorSubject::arcs, {arc}}, arcs[arc].condition.is_wall() && !faces.empty() ?
                                            " is a hole that lies wholly in the air" :
                                            " is too short to be told from a point of another arc");
    first_edge.push_back(edges.size());

    drop_bare_vertices();
    sort_ends();
    if (!faces.empty())
      reject_cusps_at_collars(*this, arcs);
    find_networks(arcs.size());
    std::vector<Disc> discs;
    discs.reserve(edges.size());
    for (const Edge &edge : edges)
      discs.push_back(padded_disc(edge));
    edge_tree.emplace(discs, 8);
  }

  Planar
  Graph::direction(const EdgeEnd &end) const
  {
    const double t        = end.end == 0 ? -1 : 1;
    const Planar velocity = edges[end.edge].curve->velocity(t);
    return -t * velocity / magnitude(velocity);
  }

  void
  Graph::drop_bare_vertices()
  {
    vertices.erase(std::remove_if(vertices.begin(), vertices.end(),
                                  [](const Vertex &vertex) { return vertex.ends.empty(); }),
                   vertices.end());
    for (Index v = 0; v < vertices.size(); ++v)
      for (const EdgeEnd &end : vertices[v].ends)
        edges[end.edge].vertices[end.end] = v;
  }

  void
  Graph::sort_ends()
  {
    for (Vertex &vertex : vertices)
      {
        if (vertex.ends.size() < 3)
          continue;
        // A short chord, and not the tangent, also orders edges that leave in the same direction.
        double way = infinity;
        for (const EdgeEnd &end : vertex.ends)
          way = std::min(way, 1e-5 * edges[end.edge].curve->length());
        const auto angle = [&](const EdgeEnd &end) {
          const Curve &curve = *edges[end.edge].curve;
          const double t     = end.end == 0 ? -1 : 1;
          return std::arg(-t * curve.velocity(t - t * way / magnitude(curve.velocity(t))));
        };
        std::sort(vertex.ends.begin(), vertex.ends.end(),
                  [&](const EdgeEnd &a, const EdgeEnd &b) { return angle(a) < angle(b); });
      }
  }

  std::vector<double>
  Graph::wedges(const Index vertex) const
  {
    std::vector<double> angles;
    for (const EdgeEnd &end : vertices[vertex].ends)
      angles.push_back(std::arg(direction(end)));
    std::sort(angles.begin(), angles.end());
    const double round_the_back = angles.front() + 2 * pi - angles.back();
    std::adjacent_difference(angles.begin(), angles.end(), angles.begin());
    angles.front() = round_the_back;
    return angles;
  }

  void
  Graph::find_networks(const Index n_arcs)
  {
    DisjointSets sets(vertices.size());
    for (const Edge &edge : edges)
      sets.union_set(edge.vertices[0], edge.vertices[1]);

    std::vector<Index> network_of(vertices.size(), unset);
    network_of_arc.resize(n_arcs);
    for (Index e = 0; e < edges.size(); ++e)
      {
        Index &network = network_of[sets.find_set(edges[e].vertices[0])];
        if (network == unset)
          {
            network = networks.size();
            networks.emplace_back();
          }
        networks[network].edges.push_back(e);
        networks[network].length += edges[e].curve->length();
        network_of_arc[edges[e].arc] = network;
      }
    for (Index v = 0; v < vertices.size(); ++v)
      networks[network_of[sets.find_set(v)]].vertices.push_back(v);
    for (Network &network : networks)
      {
        std::vector<Disc> discs;
        for (const Index e : network.edges)
          discs.push_back(edges[e].curve->disc());
        network.disc = enclosing_disc(discs);
      }
  }

  std::vector<Index>
  Graph::edges_near(const Disc &disc) const
  {
    std::vector<Index> found;
    edge_tree->for_each_near(disc, [&](const Index e) {
      if (gap(disc, padded_disc(edges[e])) <= 0)
        found.push_back(e);
    });
    return found;
  }
} // namespace arcwave::internal
