#include "geometry/regions.h"

#include "base/errors.h"
#include "base/spectral/legendre.h"
#include "geometry/contacts.h"

#include <algorithm>
#include <map>

namespace arcwave::internal
{
  namespace
  {
    /// The angle under which a piece is seen from a point that is relative to its curve's origin.
    double
    swept_angle(const Piece &piece, const Planar local)
    {
      const Curve &curve = *piece.curve;
      const Planar from  = curve.local_point(piece.begin) - local,
                   to    = curve.local_point(piece.end) - local;
      const double sag   = curve.max_acceleration() * square(piece.end - piece.begin) / 8;
      const double foot =
        from == to ? 0 : std::clamp(-dot(from, to - from) / dot(to - from, to - from), 0., 1.);
      if (magnitude(from + foot * (to - from)) > sag || sag < 0.01 * contact_distance(curve))
        return std::atan2(cross(from, to), dot(from, to));
      const double middle = (piece.begin + piece.end) / 2;
      return swept_angle({&curve, piece.begin, middle}, local) +
             swept_angle({&curve, middle, piece.end}, local);
    }

    bool
    encloses(const Graph &graph, const Region &region, const Planar point)
    {
      if (gap(region.disc, {point, 0}) > 0)
        return false;
      double angle = 0;
      for (const auto &[edge, sign] : region.sides)
        angle += sign * swept_angle({graph.edges[edge].curve.get()},
                                    point - graph.edges[edge].curve->origin());
      return angle > pi / 2 &&
             std::none_of(region.sides.begin(), region.sides.end(), [&](const Region::Side &side) {
               return touches(*graph.edges[side.edge].curve, point);
             });
    }

    /// By the line from a point to a curve, counter-clockwise.
    double
    swept_area(const Curve &curve, const Planar point)
    {
      const GaussRule &rule = GaussRule::of_size(curve.series().size());
      double           area = 0;
      for (Index j = 0; j < rule.t.size(); ++j)
        area +=
          0.5 * rule.weights[j] *
          cross(curve.origin() - point + curve.local_point(rule.t[j]), curve.velocity(rule.t[j]));
      return area;
    }

    /// The area is negative if the sides run clockwise.
    Region
    make_region(const Graph &graph, std::vector<Region::Side> sides)
    {
      Region            region{std::move(sides), {}, 0, {}};
      std::vector<Disc> discs;
      for (const Region::Side &side : region.sides)
        discs.push_back(graph.edges[side.edge].curve->disc());
      region.disc = enclosing_disc(discs);
      for (const auto &[edge, sign] : region.sides)
        region.area += sign * swept_area(*graph.edges[edge].curve, region.disc.centre);
      return region;
    }

    /// Walks along cuts with the region on the left until it is back at `start`. Cuts that it
    /// passes in both directions reach into the region, and are no part of its boundary.
    std::vector<Region::Side>
    walk_round(const Graph             &graph,
               const EdgeEnd            start,
               const std::vector<bool> &is_cut,
               std::vector<bool>       &walked)
    {
      std::map<Index, double> signs;
      for (EdgeEnd from = start; !walked[2 * from.edge + from.end];)
        {
          walked[2 * from.edge + from.end] = true;
          signs[from.edge] += from.end == 0 ? 1 : -1;
          const std::vector<EdgeEnd> &ends =
            graph.vertices[graph.edges[from.edge].vertices[1 - from.end]].ends;
          Index k = std::find_if(ends.begin(), ends.end(),
                                 [&](const EdgeEnd &end) {
                                   return end.edge == from.edge && end.end != from.end;
                                 }) -
                    ends.begin();
          do
            k = (k + ends.size() - 1) % ends.size();
          while (!is_cut[ends[k].edge]);
          from = ends[k];
        }
      std::vector<Region::Side> sides;
      for (const auto &[edge, sign] : signs)
        if (sign != 0)
          sides.push_back({edge, sign});
      return sides;
    }

    /// Positive if the arc runs counter-clockwise.
    double
    enclosed_area(const ArcDefinition &arc)
    {
      double area = 0;
      for (const auto &piece : arc.pieces)
        area += swept_area(*piece, arc.pieces[0]->origin());
      return area;
    }

    /// A hole has one, and a notch one for each of its pockets, which collars close.
    std::vector<Region>
    insides_of(const Graph &graph, const std::vector<ArcDefinition> &arcs, const Index hole)
    {
      const Index  first = graph.first_edge[hole], end = graph.first_edge[hole + 1];
      const double sign      = enclosed_area(arcs[hole]) > 0 ? 1 : -1;
      const auto   is_collar = [&](const Index e) {
        return arcs[graph.edges[e].arc].condition.is_collar();
      };

      std::vector<std::vector<Region::Side>> walls(1);
      for (Index edge = first; edge < end; ++edge)
        walls[0].push_back({edge, sign});
      if (is_collar(graph.networks[graph.network_of_arc[hole]].edges.back()))
        {
          std::vector<bool> is_cut(graph.edges.size()), walked(2 * graph.edges.size());
          for (Index e = 0; e < is_cut.size(); ++e)
            is_cut[e] = (e >= first && e < end) || is_collar(e);
          walls.clear();
          for (EdgeEnd start{first, sign > 0 ? 0U : 1U}; start.edge < end; ++start.edge)
            if (!walked[2 * start.edge + start.end])
              walls.push_back(walk_round(graph, start, is_cut, walked));
        }

      std::vector<Region> regions;
      for (std::vector<Region::Side> &sides : walls)
        regions.emplace_back(make_region(graph, std::move(sides))).hole = hole;
      return regions;
    }
  } // namespace

  Regions::Regions(std::vector<Region> regions)
    : regions(std::move(regions))
  {
    std::vector<Disc> discs;
    for (const Region &region : all())
      discs.push_back(region.disc);
    if (!discs.empty())
      tree.emplace(discs, 4);
    for (const Region &region : all())
      for (const Region::Side &side : region.sides)
        {
          is_side.resize(std::max(is_side.size(), side.edge + 1));
          is_side[side.edge] = true;
        }
  }

  Regions
  Regions::holes(const Graph &graph, const std::vector<ArcDefinition> &arcs)
  {
    std::vector<Region> regions;
    for (Index arc = 0; arc < arcs.size(); ++arc)
      if (arcs[arc].condition.is_wall())
        for (Region &inside : insides_of(graph, arcs, arc))
          {
            regions.push_back(std::move(inside));
            for (const Index e : graph.edges_near(regions.back().disc))
              if (const Edge &edge = graph.edges[e];
                  edge.arc != arc && encloses(graph, regions.back(), edge.curve->point(0)))
                reject({ErrorSubject::arcs, {edge.arc, arc}},
                       " are in each other's way: the first passes through ",
                       describe_place(edge.curve->point(0), edge.curve->length()),
                       ", which is inside the hole");
          }
    return Regions(std::move(regions));
  }

  Regions
  Regions::loose(const Graph                      &graph,
                 const std::vector<ArcDefinition> &arcs,
                 const std::vector<Condition>     &conditions,
                 const Polarization                polarization,
                 const bool                        rigid_too)
  {
    std::vector<bool> is_cut(graph.edges.size()), walked(2 * graph.edges.size());
    for (Index e = 0; e < is_cut.size(); ++e)
      {
        const Condition &condition = conditions[e];
        is_cut[e] =
          (rigid_too || !condition.is_rigid()) && condition.stiffness.shear == 0. &&
          (condition.stiffness.normal == 0. || polarization == Polarization::anti_plane) &&
          graph.networks[graph.network_of_arc[graph.edges[e].arc]].has_loops();
      }

    std::vector<Region> regions;
    for (Index arc = 0; arc < arcs.size(); ++arc)
      if (arcs[arc].condition.is_wall())
        for (Region &inside : insides_of(graph, arcs, arc))
          {
            regions.push_back(std::move(inside));
            for (const auto &[edge, sign] : regions.back().sides)
              walked[2 * edge + (sign > 0 ? 0 : 1)] = true;
          }
    for (Index k = 0; k < walked.size(); ++k)
      if (is_cut[k / 2] && !walked[k])
        if (auto sides = walk_round(graph, {k / 2, k % 2}, is_cut, walked); !sides.empty())
          if (Region region = make_region(graph, std::move(sides)); region.area > 0)
            regions.push_back(std::move(region));
    return Regions(std::move(regions));
  }

  std::optional<Index>
  Regions::around(const Graph &graph, const Planar point) const
  {
    // A point on a collar belongs to what is under it.
    const auto sunk = [&](const Region &region) {
      return graph.faces.empty() ?
               point :
               sunk_to(graph.faces, point,
                       touching_distance(*graph.edges[region.sides.back().edge].curve));
    };
    std::optional<Index> innermost;
    if (tree)
      tree->for_each_near({point, 0}, [&](const Index k) {
        if ((!innermost || regions[k].area < regions[*innermost].area) &&
            encloses(graph, regions[k], sunk(regions[k])))
          innermost = k;
      });
    return innermost;
  }

  double
  Regions::solid_side(const Index arc) const
  {
    // Holes come first, in the order of their arcs.
    const auto found =
      std::partition_point(regions.begin(), regions.end(),
                           [&](const Region &region) { return region.hole && *region.hole < arc; });
    return found != regions.end() && found->hole == arc ? found->sides[0].sign : 1;
  }
} // namespace arcwave::internal
