#include "preprocess/maps/drawing.h"

#include "base/errors.h"
#include "geometry/contacts.h"
#include "preprocess/maps/cutting.h"

#include <boost/container_hash/hash.hpp>

#include <algorithm>
#include <unordered_map>

namespace arcwave::internal
{
  namespace
  {
    /// Each pass moves links by no more than rounding, and real maps need up to four.
    constexpr Index most_passes = 30;

    /// The rounding of the coordinates of a link, as make_segment() reckons it.
    double
    uncertainty(const Link &link)
    {
      return epsilon * (magnitude(link.ends[0]) + magnitude(link.ends[1])) / 2;
    }

    /// Makes corners of the cuts that are off the chord of links[begin] to links[end - 1], by the
    /// rule of Douglas and Peucker.
    void
    keep_bends(std::vector<Link> &links, const Index begin, const Index end)
    {
      for (std::vector<std::array<Index, 2>> open{{{begin, end}}}; !open.empty();)
        {
          const auto [first, last] = open.back();
          open.pop_back();
          const Link chord{{{links[first].ends[0], links[last - 1].ends[1]}}, 0};
          // Graph takes points within 10 uncertainties to lie on a segment.
          double farthest = 4 * uncertainty(chord);
          Index  bend     = first;
          for (Index k = first + 1; k < last; ++k)
            if (const double distance = chord.distance(links[k].ends[0]); distance > farthest)
              std::tie(farthest, bend) = std::pair(distance, k);
          if (bend == first)
            continue;
          links[bend].begins_at_corner = true;
          open.insert(open.end(), {{{first, bend}}, {{bend, last}}});
        }
    }
  } // namespace

  double
  Link::foot(const Planar point) const
  {
    const Planar along = ends[1] - ends[0];
    return dot(along, along) == 0 ?
             0 :
             std::clamp(dot(point - ends[0], along) / dot(along, along), 0., 1.);
  }

  Planar
  Link::at(const double share) const
  {
    return share == 1 ? ends[1] : ends[0] + share * (ends[1] - ends[0]);
  }

  std::optional<double>
  Link::crossing(const Link &other) const
  {
    const auto sides = [](const Link &a, const Link &b) {
      return std::pair(cross(a.ends[1] - a.ends[0], b.ends[0] - a.ends[0]),
                       cross(a.ends[1] - a.ends[0], b.ends[1] - a.ends[0]));
    };
    const auto [before, after] = sides(other, *this);
    const auto [left, right]   = sides(*this, other);
    if (before * after < 0 && left * right < 0)
      return before / (before - after);
    return {};
  }

  Drawing::Drawing(const std::vector<Line> &lines, const std::vector<ArcDefinition> &fixed)
    : lines(lines)
    , fixed(fixed)
    , longest_link(lines.size())
  {
    for (Index line = 0; line < lines.size(); ++line)
      {
        const std::vector<Planar> &points = lines[line].points;
        for (Index k = 0; k < points.size(); ++k)
          {
            if (!(std::abs(points[k]) <= 5e29))
              reject({ErrorSubject::traces, {line}},
                     " is not finite, or beyond the largest coordinate, 5e29");
            if (k > 0)
              longest_link[line] =
                std::max(longest_link[line], magnitude(points[k] - points[k - 1]));
          }
        const Index first_link = links.size(), first_repair = repairs.size();
        for (Index k = 1, kept = 0; k < points.size(); ++k)
          if (const Link link{{{points[kept], points[k]}}, line};
              link.length() > rounding(link, link))
            {
              links.push_back(link);
              kept = k;
            }
          else
            note(TraceRepair::repeated_point, line, line, points[k]);
        if (links.size() == first_link)
          {
            repairs.resize(first_repair);
            note(TraceRepair::stray, line, line, points.empty() ? Planar(NAN, NAN) : points[0]);
          }
      }

    std::vector<Disc> discs;
    for (Index arc = 0; arc < fixed.size(); ++arc)
      for (const auto &piece : fixed[arc].pieces)
        {
          fixed_pieces.emplace_back(lines.size() + arc, piece.get());
          discs.push_back({piece->origin(), piece->disc().radius + touching_distance(*piece)});
        }
    if (!discs.empty())
      fixed_tree.emplace(discs, 1);
  }

  void
  Drawing::connect()
  {
    for (Index pass = 0;; ++pass)
      {
        find_vertices();
        remove_repeated_links();
        if (pass == most_passes || !cut_links(*this))
          break;
      }
    // Graph would find a crossing for each pair of lines, a rounding apart.
    for (Link &link : links)
      link.begins_at_corner = link.begins_at_corner || degree(link.vertices[0]) > 4;
  }

  void
  Drawing::find_vertices()
  {
    using Key = std::pair<double, double>;
    std::unordered_map<Key, Index, boost::hash<Key>> numbers(2 * links.size());
    vertices.clear();
    for (Index k = 0; k < links.size(); ++k)
      for (const Index end : {0, 1})
        {
          const Planar point = links[k].ends[end];
          const auto [found, is_new] =
            numbers.try_emplace({point.real(), point.imag()}, vertices.size());
          if (is_new)
            vertices.push_back({point, {}});
          links[k].vertices[end] = found->second;
          vertices[found->second].ends.push_back({k, end});
        }
    fixed_at.assign(vertices.size(), {});
  }

  void
  Drawing::remove_repeated_links()
  {
    using Key = std::pair<Index, Index>;
    std::unordered_map<Key, Index, boost::hash<Key>> owners(links.size());
    std::vector<bool>                                removed(links.size());
    for (Index k = 0; k < links.size(); ++k)
      {
        const Link &link           = links[k];
        const Key   key            = std::minmax(link.vertices[0], link.vertices[1]);
        const auto [owner, is_new] = owners.try_emplace(key, link.line);
        removed[k]                 = !is_new || key.first == key.second;
        if (is_new || key.first == key.second)
          continue;
        const Index other = owner->second;
        if (!have_same_faces(link.line, other))
          reject({ErrorSubject::traces, {other, link.line}}, " run along each other from ",
                 describe_place(link.ends[0], link.length()), ", and differ in kind or stiffness");
        const auto [overlap, is_first] = overlaps.try_emplace({{link.line, other}}, repairs.size());
        if (is_first)
          note(other == link.line ? TraceRepair::backtrack : TraceRepair::overlap, link.line, other,
               link.ends[0]);
        repairs[overlap->second].size += link.length();
      }
    if (std::find(removed.begin(), removed.end(), true) == removed.end())
      return;
    remove_links(removed);
    find_vertices();
  }

  void
  Drawing::remove_links(const std::vector<bool> &removed)
  {
    Index n_kept = 0;
    for (Index k = 0; k < links.size(); ++k)
      if (!removed[k])
        {
          links[n_kept] = links[k];
          links[n_kept++].begins_at_corner |= k > 0 && removed[k - 1];
        }
    links.resize(n_kept);
  }

  void
  Drawing::straighten()
  {
    for (Index k = 0; k < links.size(); ++k)
      links[k].begins_at_corner |= !continues(k);
    for (Index begin = 0, end = 1; begin < links.size(); ++end)
      if (end == links.size() || links[end].begins_at_corner)
        {
          if (end > begin + 1)
            keep_bends(links, begin, end);
          begin = end;
        }
    Index n_kept = 0;
    for (const Link &link : links)
      if (link.begins_at_corner)
        links[n_kept++] = link;
      else
        links[n_kept - 1].ends[1] = link.ends[1];
    links.resize(n_kept);
  }

  bool
  Drawing::continues(const Index link) const
  {
    return link > 0 && link < links.size() && links[link - 1].line == links[link].line &&
           links[link - 1].ends[1] == links[link].ends[0];
  }

  std::vector<double>
  Drawing::lengths() const
  {
    std::vector<double> result(lines.size());
    for (const Link &link : links)
      result[link.line] += link.length();
    for (const ArcDefinition &arc : fixed)
      result.push_back(arc.length());
    return result;
  }

  double
  Drawing::rounding(const Link &a, const Link &b) const
  {
    // A piece of a polyline must be longer than 100 uncertainties, and than 1e-30.
    return std::max({4 * touching_share * std::min(longest_link[a.line], longest_link[b.line]),
                     128 * std::max(uncertainty(a), uncertainty(b)), 2e-30});
  }

  bool
  Drawing::have_same_faces(const Index line, const Index other) const
  {
    const Line &a = lines[line], &b = lines[other];
    return a.kind == b.kind && a.stiffness.normal == b.stiffness.normal &&
           a.stiffness.shear == b.stiffness.shear;
  }

  void
  Drawing::for_each_fixed_near(const Disc                                      &disc,
                               const std::function<void(Index, const Curve &)> &visit) const
  {
    if (fixed_tree)
      fixed_tree->for_each_near(
        disc, [&](const Index k) { visit(fixed_pieces[k].first, *fixed_pieces[k].second); });
  }

  void
  Drawing::note(const TraceRepair::Type type,
                const Index             line,
                const Index             other,
                const Planar            point,
                const double            size)
  {
    repairs.push_back(make_repair(type, line, other, point, size));
  }

  TraceRepair
  make_repair(const TraceRepair::Type type,
              const Index             line,
              const Index             other,
              const Planar            point,
              const double            size)
  {
    return {type,
            static_cast<unsigned int>(line),
            static_cast<unsigned int>(other),
            {{point.real(), point.imag()}},
            size};
  }
} // namespace arcwave::internal
