#include "preprocess/maps/repair.h"

#include "base/errors.h"
#include "geometry/contacts.h"
#include "preprocess/maps/snapping.h"
#include "preprocess/maps/surroundings.h"

#include <algorithm>

namespace arcwave::internal
{
  namespace
  {
    /// Real maps come to rest within about ten.
    constexpr Index most_rounds = 100;

    void
    snap(Drawing &drawing, const double distance)
    {
      for (Index round = 0;
           trim_hooks(drawing, distance) ||
           (distance > 0 && (trim_branches(drawing, distance) || join_ends(drawing, distance)));
           ++round)
        {
          if (round == most_rounds)
            reject("joining the ends within ", distance,
                   " does not come to rest; take a smaller snap distance");
          drawing.straighten();
          drawing.connect();
        }
    }

    void
    require_fixed_ends_clear(const Drawing      &drawing,
                             const Surroundings &surroundings,
                             const double        distance)
    {
      for (Index k = 0; k < drawing.fixed.size(); ++k)
        for (const double t : {-1., 1.})
          if (const Index arc = drawing.lines.size() + k; !drawing.fixed[k].condition.is_wall())
            if (const auto target = surroundings.nearest_to_fixed_end(arc, t, distance))
              reject({ErrorSubject::arcs, {arc, target->line}}, " miss each other by ",
                     target->distance, " at ",
                     describe_place(drawing.fixed[k].point(t), drawing.fixed[k].length()),
                     ", and the end of a curve cannot be moved; give it exactly, or take a "
                     "smaller snap distance");
    }

    std::vector<TraceRepair>
    find_near_misses(const Drawing &drawing, const Surroundings &surroundings)
    {
      const std::vector<double> lengths = drawing.lengths();
      const auto reach = [&](const Index line) { return near_share * lengths[line]; };

      std::vector<TraceRepair> misses;
      const auto add = [&](const TraceRepair::Type type, const Index line, const Index other,
                           const Planar point, const double size) {
        if (size <= reach(other))
          misses.push_back(make_repair(type, line, other, point, size));
      };
      for (Index v = 0; v < drawing.vertices.size(); ++v)
        if (const Vertex &tip = drawing.vertices[v]; drawing.degree(v) == 1)
          {
            const Index  line   = drawing.links[tip.ends[0].edge].line;
            const Branch branch = surroundings.follow(tip.ends[0], reach(line));
            if (drawing.degree(branch.last_vertex) > 2 && branch.length <= reach(line))
              add(TraceRepair::stub, line, surroundings.met_by(branch), tip.point, branch.length);
            else if (const auto target = surroundings.nearest_other(v, reach(line)))
              add(TraceRepair::gap, line, target->line, tip.point, target->distance);
          }
      for (Index k = 0; k < drawing.fixed.size(); ++k)
        for (const double t : {-1., 1.})
          if (const Index arc = drawing.lines.size() + k; !drawing.fixed[k].condition.is_wall())
            if (const auto target = surroundings.nearest_to_fixed_end(arc, t, reach(arc)))
              add(TraceRepair::gap, arc, target->line, drawing.fixed[k].point(t), target->distance);
      std::stable_sort(misses.begin(), misses.end(),
                       [](const TraceRepair &a, const TraceRepair &b) { return a.size < b.size; });
      return misses;
    }

    void
    note_self_crossings(Drawing &drawing)
    {
      for (const Vertex &vertex : drawing.vertices)
        {
          const auto line = [&](const Index k) { return drawing.links[vertex.ends[k].edge].line; };
          for (Index k = 2; k < vertex.ends.size(); ++k)
            if (line(k) == line(k - 2) && (k == 2 || line(k) != line(k - 3)))
              drawing.note(TraceRepair::self_crossing, line(k), line(k), vertex.point);
        }
    }

    /// Sorts the repairs by line, and says of each line that is gone why it is.
    std::vector<TraceRepair>
    list_repairs(const Drawing &drawing)
    {
      std::vector<std::vector<TraceRepair>> by_line(drawing.lines.size());
      for (const TraceRepair &repair : drawing.repairs)
        by_line[repair.trace].push_back(repair);
      std::vector<bool> remains(drawing.lines.size());
      for (const Link &link : drawing.links)
        remains[link.line] = true;

      std::vector<TraceRepair> result;
      for (Index line = 0; line < by_line.size(); ++line)
        {
          std::vector<TraceRepair> &own  = by_line[line];
          const auto                find = [&](const TraceRepair::Type type) {
            return std::find_if(own.begin(), own.end(),
                                               [&](const TraceRepair &repair) { return repair.type == type; });
          };
          if (!remains[line] && find(TraceRepair::stray) == own.end())
            {
              const std::vector<Planar> &points = drawing.lines[line].points;
              double                     length = 0;
              for (Index k = 1; k < points.size(); ++k)
                length += magnitude(points[k] - points[k - 1]);
              if (find(TraceRepair::overlap) != own.end() && find(TraceRepair::stub) == own.end())
                own = {make_repair(TraceRepair::duplicate, line, find(TraceRepair::overlap)->other,
                                   points[0], length)};
              else
                own.push_back(make_repair(TraceRepair::vanished, line, line, points[0], length));
            }
          result.insert(result.end(), own.begin(), own.end());
        }
      return result;
    }
  } // namespace

  RepairedLines
  repair_lines(const std::vector<Line>          &lines,
               const double                      snap_distance,
               const std::vector<ArcDefinition> &fixed)
  {
    if (!(snap_distance >= 0 && snap_distance < infinity))
      reject("the snap distance must be finite and not negative, and is ", snap_distance);
    Drawing drawing(lines, fixed);
    drawing.connect();
    snap(drawing, snap_distance);

    const Surroundings surroundings(drawing);
    require_fixed_ends_clear(drawing, surroundings, snap_distance);
    note_self_crossings(drawing);
    RepairedLines result{{}, list_repairs(drawing), find_near_misses(drawing, surroundings)};
    drawing.straighten();
    for (Index k = 0; k < drawing.links.size(); ++k)
      {
        const Link &link = drawing.links[k];
        if (!drawing.continues(k))
          result.parts.push_back({link.line, {link.ends[0]}});
        result.parts.back().points.push_back(link.ends[1]);
      }
    return result;
  }
} // namespace arcwave::internal
