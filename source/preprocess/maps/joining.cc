#include "preprocess/maps/snapping.h"
#include "preprocess/maps/surroundings.h"

#include <algorithm>

namespace arcwave::internal
{
  namespace
  {
    /// All moves are planned on the drawing as it is, and made at the end. So that they stay right,
    /// nothing moves on which another move relies: that waits for the next round.
    class Joining
    {
    public:
      Joining(Drawing &drawing, const double distance)
        : drawing(drawing)
        , links(drawing.links)
        , vertices(drawing.vertices)
        , distance(distance)
        , surroundings(drawing)
        , states(vertices.size(), untouched)
        , removed(links.size())
      {
        for (Index v = 0; v < vertices.size(); ++v)
          if (drawing.fixed_at[v])
            landings[*drawing.fixed_at[v]].push_back(vertices[v].point);
      }

      bool
      run()
      {
        // Later lines give way to earlier ones.
        for (Index v = vertices.size(); v-- > 0;)
          if (states[v] == untouched && !drawing.fixed_at[v])
            {
              if (line_ends(v).size() == vertices[v].ends.size())
                join(v);
              else if (can_slide(v))
                slide(v);
            }
        for (const auto &[end, point] : moves)
          links[end.edge].ends[end.end] = point;
        drawing.remove_links(removed);
        return !moves.empty();
      }

    private:
      enum State
      {
        untouched,
        held,
        moved
      };

      bool
      is_line_end(const EdgeEnd &end) const
      {
        return !drawing.continues(end.edge + end.end);
      }

      std::vector<EdgeEnd>
      line_ends(const Index vertex) const
      {
        std::vector<EdgeEnd> ends;
        std::copy_if(vertices[vertex].ends.begin(), vertices[vertex].ends.end(),
                     std::back_inserter(ends),
                     [&](const EdgeEnd &end) { return is_line_end(end); });
        return ends;
      }

      Index
      far_vertex(const EdgeEnd &end) const
      {
        return links[end.edge].vertices[1 - end.end];
      }

      bool
      is_near(const Planar a, const Planar b) const
      {
        return magnitude(a - b) <= distance;
      }

      /// Whether lines end on a straight stretch of one other line.
      bool
      can_slide(const Index vertex) const
      {
        const std::vector<EdgeEnd> &ends = vertices[vertex].ends;
        return ends.size() > 2 && line_ends(vertex).size() + 2 == ends.size() &&
               std::none_of(ends.begin(), ends.end(), [&](const EdgeEnd &end) {
                 return end.end == 0 && !is_line_end(end) && links[end.edge].begins_at_corner;
               });
      }

      /// For a vertex through which no line passes.
      void
      join(const Index vertex)
      {
        const std::optional<Target> target = surroundings.nearest_other(vertex, distance);
        if (!target)
          return;
        std::vector<Planar> places;
        if (target->curve != nullptr)
          {
            places = landings[target->line];
            if (const ArcDefinition &arc = drawing.fixed[target->line - drawing.lines.size()];
                !arc.condition.is_wall() || arc.is_polyline)
              places.insert(places.end(), {target->curve->point(-1), target->curve->point(1)});
          }
        else
          {
            const auto [from, to] = links[target->link].vertices;
            if (!hold(from) || !hold(to))
              return;
            places = {vertices[from].point, vertices[to].point};
          }
        const Planar end = vertices[vertex].point;
        std::sort(places.begin(), places.end(), [&](const Planar a, const Planar b) {
          return magnitude(a - end) < magnitude(b - end);
        });
        const auto   place = std::find_if(places.begin(), places.end(), [&](const Planar point) {
          return is_near(point, end) && can_move(vertex, point);
        });
        const Planar point = place != places.end() ? *place : target->point;
        if (target->curve != nullptr)
          landings[target->line].push_back(point);
        move(vertex, point, TraceRepair::gap, target->line);
      }

      /// Two ends that have met do not go on to a third, so that none drifts along the line.
      void
      slide(const Index vertex)
      {
        for (const EdgeEnd &way : vertices[vertex].ends)
          if (const Index goal = far_vertex(way);
              !is_line_end(way) && is_near(vertices[goal].point, vertices[vertex].point) &&
              (vertices[vertex].ends.size() == 3 || !can_slide(goal)) &&
              can_move(vertex, vertices[goal].point) && hold(goal))
            return move(vertex, vertices[goal].point, TraceRepair::offset, links[way.edge].line);
      }

      /// False if it is too late.
      bool
      hold(const Index vertex)
      {
        if (states[vertex] == untouched)
          states[vertex] = held;
        return states[vertex] == held;
      }

      /// The link that will end a line at `point`. Corners that close to it would leave tiny links.
      EdgeEnd
      last_link(EdgeEnd end, const Planar point) const
      {
        while (drawing.degree(far_vertex(end)) == 2 && !is_line_end({end.edge, 1 - end.end}) &&
               states[far_vertex(end)] == untouched &&
               is_near(vertices[far_vertex(end)].point, point))
          end.edge = end.end == 0 ? end.edge + 1 : end.edge - 1;
        return end;
      }

      bool
      can_move(const Index vertex, const Planar point) const
      {
        const std::vector<EdgeEnd> ends = line_ends(vertex);
        return std::none_of(ends.begin(), ends.end(), [&](const EdgeEnd &end) {
          return surroundings.is_blocked(
            {{{vertices[far_vertex(last_link(end, point))].point, point}}, 0});
        });
      }

      void
      move(const Index vertex, const Planar point, const TraceRepair::Type type, const Index other)
      {
        states[vertex] = moved;
        for (const EdgeEnd &end : line_ends(vertex))
          {
            const EdgeEnd last = last_link(end, point);
            for (Index k = end.edge; k != last.edge; k = end.end == 0 ? k + 1 : k - 1)
              {
                removed[k]                       = true;
                states[far_vertex({k, end.end})] = moved;
              }
            hold(far_vertex(last));
            moves.emplace_back(last, point);
            drawing.note(type, links[end.edge].line, other, vertices[vertex].point,
                         magnitude(point - vertices[vertex].point));
          }
      }

      Drawing                   &drawing;
      std::vector<Link>         &links;
      const std::vector<Vertex> &vertices;
      const double               distance;
      const Surroundings         surroundings;
      std::vector<State>         states;
      std::vector<bool>          removed;

      std::vector<std::pair<EdgeEnd, Planar>> moves;
      /// The places where lines meet each fixed arc.
      std::map<Index, std::vector<Planar>> landings;
    };
  } // namespace

  bool
  join_ends(Drawing &drawing, const double distance)
  {
    return Joining(drawing, distance).run();
  }
} // namespace arcwave::internal
