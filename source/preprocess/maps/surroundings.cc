#include "preprocess/maps/surroundings.h"

#include "geometry/contacts.h"

#include <algorithm>

namespace arcwave::internal
{
  namespace
  {
    std::vector<Disc>
    link_discs(const Drawing &drawing)
    {
      std::vector<Disc> discs;
      discs.reserve(drawing.links.size());
      for (const Link &link : drawing.links)
        discs.push_back({link.at(0.5), link.length() / 2 + drawing.rounding(link, link)});
      // A tree needs a member.
      if (discs.empty())
        discs.emplace_back();
      return discs;
    }
  } // namespace

  Surroundings::Surroundings(const Drawing &drawing)
    : drawing(drawing)
    , tree(link_discs(drawing), 4)
  {}

  Branch
  Surroundings::follow(const EdgeEnd start, const double reach) const
  {
    const Index first = drawing.links[start.edge].vertices[start.end];
    Branch      branch;
    for (EdgeEnd step = start;;)
      {
        branch.steps.push_back(step);
        branch.length += drawing.links[step.edge].length();
        branch.last_vertex   = drawing.links[step.edge].vertices[1 - step.end];
        const Vertex &vertex = drawing.vertices[branch.last_vertex];
        if (drawing.degree(branch.last_vertex) != 2 || branch.last_vertex == first ||
            magnitude(vertex.point - drawing.vertices[first].point) > reach)
          return branch;
        step = vertex.ends[vertex.ends[0].edge == step.edge ? 1 : 0];
      }
  }

  std::optional<Target>
  Surroundings::nearest(const Planar                      point,
                        const double                      reach,
                        const std::function<bool(Index)> &admits_link,
                        const std::function<bool(Index)> &admits_fixed) const
  {
    std::optional<Target> best;
    const auto            improves = [&](const double distance) {
      return best ? distance < best->distance : distance <= reach;
    };
    if (!drawing.links.empty())
      tree.for_each_near({point, reach}, [&](const Index k) {
        const Link &link = drawing.links[k];
        if (const double distance = link.distance(point); improves(distance) && admits_link(k))
          best = {link.at(link.foot(point)), distance, link.line, k};
      });
    drawing.for_each_fixed_near({point, reach}, [&](const Index arc, const Curve &curve) {
      if (admits_fixed(arc))
        if (const Projection foot = project(curve, point - curve.origin()); improves(foot.distance))
          best = {curve.point(foot.t), foot.distance, arc, 0, &curve};
    });
    return best;
  }

  std::optional<Target>
  Surroundings::nearest_other(const Index vertex, const double reach) const
  {
    std::vector<Index> own;
    for (const EdgeEnd &end : drawing.vertices[vertex].ends)
      for (const EdgeEnd &step : follow(end, reach).steps)
        own.push_back(step.edge);
    std::sort(own.begin(), own.end());
    const ArcKind kind = kind_of(drawing.links[own[0]].line);
    return nearest(
      drawing.vertices[vertex].point, reach,
      [&](const Index link) {
        return kind_of(drawing.links[link].line) == kind &&
               !std::binary_search(own.begin(), own.end(), link);
      },
      [&](const Index arc) { return kind_of(arc) == kind; });
  }

  std::optional<Target>
  Surroundings::nearest_to_fixed_end(const Index arc, const double t, const double reach) const
  {
    const ArcDefinition        &own    = drawing.fixed[arc - drawing.lines.size()];
    const std::optional<Target> target = nearest(
      own.point(t), reach,
      [&](const Index link) { return kind_of(drawing.links[link].line) == own.condition.kind(); },
      [&](const Index other) { return other != arc && kind_of(other) == own.condition.kind(); });
    if (!target || target->distance <= touching_distance(*own.pieces[own.locate(t).piece]))
      return {};
    return target;
  }

  bool
  Surroundings::is_blocked(const Link &link) const
  {
    bool blocked = false;
    tree.for_each_near(link.disc(), [&](const Index k) {
      blocked = blocked || link.crossing(drawing.links[k]).has_value();
    });
    return blocked;
  }

  Index
  Surroundings::met_by(const Branch &branch) const
  {
    const Index own = drawing.links[branch.steps.back().edge].line;
    for (const EdgeEnd &end : drawing.vertices[branch.last_vertex].ends)
      if (drawing.links[end.edge].line != own)
        return drawing.links[end.edge].line;
    return drawing.fixed_at[branch.last_vertex].value_or(own);
  }

  ArcKind
  Surroundings::kind_of(const Index line) const
  {
    return line < drawing.lines.size() ?
             drawing.lines[line].kind :
             drawing.fixed[line - drawing.lines.size()].condition.kind();
  }
} // namespace arcwave::internal
