#include "preprocess/maps/snapping.h"
#include "preprocess/maps/surroundings.h"

#include <algorithm>

namespace arcwave::internal
{
  namespace
  {
    /// A link is compared with its neighbour once in each snap distance, but at most this often.
    constexpr double most_samples = 64;
    /// Rounding would move a wedge of solid that is sharper than this, in radians.
    constexpr double needle_angle = 1e-3;

    class Trimming
    {
    public:
      Trimming(Drawing &drawing, const double distance)
        : drawing(drawing)
        , links(drawing.links)
        , distance(distance)
        , surroundings(drawing)
        , removed(links.size())
      {
        for (Index v = 0; v < drawing.vertices.size(); ++v)
          degrees.push_back(drawing.degree(v));
      }

      bool
      run()
      {
        // Later lines give way to earlier ones.
        for (Index k = links.size(); k-- > 0;)
          for (const Index end : {1, 0})
            if (!removed[k] && drawing.degree(links[k].vertices[end]) != 2)
              {
                consider({k, end});
                consider_needle({k, end});
              }
        if (std::find(removed.begin(), removed.end(), true) == removed.end())
          return false;
        drawing.remove_links(removed);
        return true;
      }

    private:
      void
      consider(const EdgeEnd start)
      {
        const Branch branch = surroundings.follow(start);
        const Index  first = links[start.edge].vertices[start.end], last = branch.last_vertex;
        const bool   is_free = drawing.degree(first) == 1;
        if (degrees[last] < 3 || first == last || (!is_free && degrees[first] < 3))
          return;
        mark(branch, true);
        const std::optional<Index> other = is_free && branch.length <= distance ?
                                             surroundings.met_by(branch) :
                                             companion(branch, first, is_free);
        if (!other)
          return mark(branch, false);
        --degrees[first];
        --degrees[last];
        drawing.note(is_free ? TraceRepair::stub : TraceRepair::sliver, links[start.edge].line,
                     *other, drawing.vertices[first].point, branch.length);
      }

      /// A line that ends on another may come in so flatly that its last link is the same crack
      /// again.
      void
      consider_needle(const EdgeEnd start)
      {
        const Link &link  = links[start.edge];
        const Index first = link.vertices[start.end], last = link.vertices[1 - start.end];
        if (removed[start.edge] || drawing.continues(start.edge + start.end) ||
            degrees[first] != 3 || degrees[last] != 2)
          return;
        for (const EdgeEnd &other : drawing.vertices[first].ends)
          if (other.edge != start.edge && !removed[other.edge] &&
              drawing.have_same_faces(links[other.edge].line, link.line) &&
              surroundings.nearest(
                drawing.vertices[last].point, std::min(distance, needle_angle * link.length()),
                [&](const Index k) { return k == other.edge; }, [](Index) { return false; }))
            {
              removed[start.edge] = true;
              --degrees[first];
              --degrees[last];
              return drawing.note(TraceRepair::sliver, link.line, links[other.edge].line,
                                  drawing.vertices[first].point, link.length());
            }
      }

      void
      mark(const Branch &branch, const bool is_removed)
      {
        for (const EdgeEnd &step : branch.steps)
          removed[step.edge] = is_removed;
      }

      /// The line or fixed arc that can stand in for a branch: it runs beside all of it, and
      /// connects what the branch connects.
      std::optional<Index>
      companion(const Branch &branch, const Index first, const bool is_free) const
      {
        const auto none = [](Index) { return false; };
        if (const std::optional<Index> arc = drawing.fixed_at[branch.last_vertex];
            arc && (is_free || drawing.fixed_at[first] == arc) &&
            stays_beside(branch, none, [&](const Index other) { return other == *arc; }))
          return arc;
        for (const EdgeEnd &start : drawing.vertices[branch.last_vertex].ends)
          {
            const Index line = links[start.edge].line;
            if (removed[start.edge] ||
                !drawing.have_same_faces(line, links[branch.steps[0].edge].line))
              continue;
            // A companion that takes twice the way is not beside the branch.
            const auto [final_link, arrives] = walk(start, first, 2 * (branch.length + distance));
            const Index low                  = std::min(start.edge, final_link),
                        high                 = std::max(start.edge, final_link);
            if ((is_free || arrives) &&
                stays_beside(
                  branch, [&](const Index k) { return low <= k && k <= high; }, none))
              return line;
          }
        return {};
      }

      /// Goes along a line towards a vertex. Returns the last link, and whether it got there.
      std::pair<Index, bool>
      walk(const EdgeEnd start, const Index goal, double way) const
      {
        for (Index k = start.edge;;)
          {
            if (links[k].vertices[1 - start.end] == goal)
              return {k, true};
            const Index next = start.end == 0 ? k + 1 : k - 1;
            way -= links[k].length();
            if (way < 0 || !drawing.continues(start.end == 0 ? next : k) || removed[next])
              return {k, false};
            k = next;
          }
      }

      bool
      stays_beside(const Branch                     &branch,
                   const std::function<bool(Index)> &admits_link,
                   const std::function<bool(Index)> &admits_fixed) const
      {
        for (const EdgeEnd &step : branch.steps)
          {
            const Link  &link = links[step.edge];
            const double n    = std::min(std::ceil(link.length() / distance), most_samples);
            for (int k = 0; k <= n; ++k)
              if (!surroundings.nearest(link.at(k / n), distance, admits_link, admits_fixed))
                return false;
          }
        return true;
      }

      Drawing                 &drawing;
      const std::vector<Link> &links;
      const double             distance;
      const Surroundings       surroundings;
      std::vector<bool>        removed;
      /// Without what has been removed.
      std::vector<Index> degrees;
    };
  } // namespace

  bool
  trim_branches(Drawing &drawing, const double distance)
  {
    return Trimming(drawing, distance).run();
  }
} // namespace arcwave::internal
