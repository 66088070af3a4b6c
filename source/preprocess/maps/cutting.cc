#include "preprocess/maps/cutting.h"

#include "base/errors.h"
#include "geometry/contacts.h"

#include <boost/pending/disjoint_sets.hpp>

#include <algorithm>
#include <numeric>

namespace arcwave::internal
{
  namespace
  {
    /// Links that leave a vertex at a smaller angle are one line, drawn twice with rounded
    /// coordinates. The sliver between them would cost the solver all its digits.
    constexpr double least_angle = 1e-4;

    /// These keep the work on a tangle of long lines to seconds and to a gigabyte. A map that can
    /// be solved has a thousandth of either.
    constexpr Index most_cuts = 4'000'000, most_pairs = 300'000'000;

    class Cutting
    {
    public:
      explicit Cutting(Drawing &drawing)
        : drawing(drawing)
        , links(drawing.links)
      {
        for (const Vertex &vertex : drawing.vertices)
          points.push_back(vertex.point);
        std::vector<Disc> discs;
        for (Index k = 0; k < links.size(); ++k)
          {
            const Link  &link     = links[k];
            const double rounding = drawing.rounding(link, link);
            discs.push_back({link.at(0.5), link.length() / 2 + rounding});
            if (link.length() <= rounding)
              merges.push_back(link.vertices);
            else
              drawing.for_each_fixed_near(discs.back(), [&](const Index arc, const Curve &curve) {
                meet_fixed(k, arc, curve);
              });
          }
        Index n_pairs = 0;
        for_each_close_pair(discs, 0, [&](const Index i, const Index j) {
          meet(i, j);
          if (cuts.size() > most_cuts)
            reject("the traces have more crossings than the limit of ", most_cuts / 2);
          if (++n_pairs > most_pairs)
            reject("more pairs of segments lie side by side than the limit of ", most_pairs);
        });
      }

      bool
      has_work() const
      {
        return has_moved || !cuts.empty() || !merges.empty();
      }

      void
      apply()
      {
        std::sort(cuts.begin(), cuts.end(), [](const Cut &a, const Cut &b) {
          return std::tie(a.link, a.share, a.point) < std::tie(b.link, b.share, b.point);
        });
        for (Index k = 1; k < cuts.size(); ++k)
          if (const Link &link = links[cuts[k].link];
              cuts[k - 1].link == cuts[k].link &&
              magnitude(points[cuts[k].point] - points[cuts[k - 1].point]) <=
                drawing.rounding(link, link))
            merges.push_back({{cuts[k - 1].point, cuts[k].point}});
        merge_points();

        std::vector<Link> pieces;
        auto              cut = cuts.begin();
        for (Index k = 0; k < links.size(); ++k)
          {
            Link rest{{{points[links[k].vertices[0]], points[links[k].vertices[1]]}},
                      links[k].line,
                      links[k].begins_at_corner};
            for (; cut != cuts.end() && cut->link == k; ++cut)
              if (const Planar point = points[cut->point];
                  point != rest.ends[0] && point != rest.ends[1])
                {
                  pieces.push_back({{{rest.ends[0], point}}, rest.line, rest.begins_at_corner});
                  rest = {{{point, rest.ends[1]}}, rest.line, false};
                }
            pieces.push_back(rest);
          }
        links = std::move(pieces);
      }

    private:
      struct Cut
      {
        Index  link;
        double share;
        Index  point;
      };

      void
      cut(const Index link, const Index point)
      {
        cuts.push_back({link, links[link].foot(points[point]), point});
      }

      Index
      add_point(const Planar point)
      {
        points.push_back(point);
        return points.size() - 1;
      }

      /// Puts a vertex on a link that passes within `reach` of it, and says whether it does.
      bool
      attach(const Index vertex, const Index link, const double reach)
      {
        if (links[link].distance(points[vertex]) > reach)
          return false;
        const Index end = links[link].vertices[links[link].foot(points[vertex]) < 0.5 ? 0 : 1];
        if (magnitude(points[end] - points[vertex]) > 2 * reach)
          cut(link, vertex);
        else if (end != vertex)
          merges.push_back({{end, vertex}});
        return true;
      }

      void
      meet(const Index i, const Index j)
      {
        const Link  &a = links[i], &b = links[j];
        const double rounding = drawing.rounding(a, b);
        for (const Index p : {0, 1})
          for (const Index q : {0, 1})
            if (a.vertices[p] == b.vertices[q])
              {
                const bool   a_is_shorter = a.length() < b.length();
                const double length       = std::min(a.length(), b.length());
                // Graph's touching distance is below a quarter of the rounding here.
                const double angle = std::max(least_angle, overlap_angle(rounding / 4, length));
                attach(a_is_shorter ? a.vertices[1 - p] : b.vertices[1 - q], a_is_shorter ? j : i,
                       std::max(rounding, angle * length));
                return;
              }
        bool touches = false;
        for (const Index end : {0, 1})
          {
            touches |= attach(a.vertices[end], j, rounding);
            touches |= attach(b.vertices[end], i, rounding);
          }
        if (const std::optional<double> share = a.crossing(b); share && !touches)
          {
            const Index point = add_point(a.at(*share));
            cut(i, point);
            cut(j, point);
          }
      }

      void
      meet_fixed(const Index k, const Index arc, const Curve &curve)
      {
        const Link    &link     = links[k];
        const Contacts contacts = find_contacts(*make_segment(link.ends[0], link.ends[1]), curve);
        // That cannot be repaired, and Graph will say so.
        if (contacts.overlap)
          return;
        for (const Approach &contact : contacts.points)
          {
            const Planar point = link.at((1 + contact.s) / 2);
            const Index  end   = link.vertices[contact.s < 0 ? 0 : 1];
            if (magnitude(point - points[end]) > 2 * drawing.rounding(link, link))
              cut(k, add_point(point));
            else
              {
                has_moved             = has_moved || point != points[end];
                points[end]           = point;
                drawing.fixed_at[end] = arc;
              }
          }
      }

      /// Points that merge take the place of one on a fixed arc, or else of one that was drawn.
      void
      merge_points()
      {
        const auto rank = [&](const Index point) {
          if (point >= drawing.vertices.size())
            return std::pair(3, point);
          const std::vector<EdgeEnd> &ends = drawing.vertices[point].ends;
          const bool is_drawn = std::any_of(ends.begin(), ends.end(), [&](const EdgeEnd &end) {
            return end.end == 0 ? links[end.edge].begins_at_corner :
                                  !drawing.continues(end.edge + 1);
          });
          return std::pair(drawing.fixed_at[point] ? 0 : is_drawn ? 1 : 2, point);
        };
        boost::disjoint_sets_with_storage<> sets(points.size());
        for (const auto &[a, b] : merges)
          sets.union_set(a, b);
        std::vector<std::pair<int, Index>> best(points.size(), {4, 0});
        for (Index point = 0; point < points.size(); ++point)
          best[sets.find_set(point)] = std::min(best[sets.find_set(point)], rank(point));
        for (Index point = 0; point < points.size(); ++point)
          points[point] = points[best[sets.find_set(point)].second];
      }

      Drawing           &drawing;
      std::vector<Link> &links;
      /// The vertices, and then the crossings.
      std::vector<Planar>               points;
      std::vector<Cut>                  cuts;
      std::vector<std::array<Index, 2>> merges;
      bool                              has_moved = false;
    };
  } // namespace

  bool
  cut_links(Drawing &drawing)
  {
    if (drawing.links.empty())
      return false;
    Cutting cutting(drawing);
    if (cutting.has_work())
      cutting.apply();
    return cutting.has_work();
  }
} // namespace arcwave::internal
