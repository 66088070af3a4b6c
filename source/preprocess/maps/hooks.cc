// Ends that double back, as a slip of the hand leaves them. Their tips lie in the shadow of their
// own crack, and would have next to no intensity factor.

#include "preprocess/maps/snapping.h"

#include <algorithm>

namespace arcwave::internal
{
  namespace
  {
    /// The cosine of the least turn, 120 degrees, against the course of the line. That course is
    /// taken over `course_ratio` times the hook's length, so that no tooth of a zigzag turns as
    /// far.
    constexpr double turn_cosine = -0.5, course_ratio = 2;

    /// The links of a line, from one of its ends on.
    class Walk
    {
    public:
      Walk(const Drawing &drawing, const EdgeEnd start)
        : drawing(drawing)
        , start(start)
      {
        while (drawing.continues(link(n_links - 1) + 1 - start.end))
          ++n_links;
      }

      Index
      link(const Index k) const
      {
        return start.end == 0 ? start.edge + k : start.edge - k;
      }

      /// Where link k begins, or the last one ends.
      Planar
      point(const Index k) const
      {
        return k == 0 ? drawing.links[link(0)].ends[start.end] :
                        drawing.links[link(k - 1)].ends[1 - start.end];
      }

      /// The number of links in the hook, or 0.
      Index
      find_hook(const double reach) const
      {
        Index far = 0;
        for (Index corner = 1; corner < n_links &&
                               drawing.degree(drawing.links[link(corner)].vertices[start.end]) == 2;
             ++corner)
          {
            const Planar hook = point(0) - point(corner);
            if (dot(hook, point(corner + 1) - point(corner)) <= 0)
              continue;
            for (far = std::max(far, corner + 1);
                 magnitude(point(far) - point(corner)) < course_ratio * magnitude(hook); ++far)
              if (far == n_links)
                return 0;
            const Planar course = point(corner) - point(far);
            if (dot(hook, course) < turn_cosine * magnitude(hook) * magnitude(course))
              return stays_beside(corner, far, reach) ? corner : 0;
          }
        return 0;
      }

    private:
      /// Whether the points before the corner lie within `reach` of the links from there to `far`.
      bool
      stays_beside(const Index corner, const Index far, const double reach) const
      {
        Index beside = far - 1;
        for (Index k = 0; k < corner; ++k)
          while (drawing.links[link(beside)].distance(point(k)) > reach)
            if (beside-- == corner)
              return false;
        return true;
      }

      const Drawing &drawing;
      const EdgeEnd  start;
      Index          n_links = 1;
    };
  } // namespace

  bool
  trim_hooks(Drawing &drawing, const double distance)
  {
    const std::vector<double> lengths = drawing.lengths();
    std::vector<bool>         removed(drawing.links.size()), is_trimmed(drawing.lines.size());
    for (Index v = 0; v < drawing.vertices.size(); ++v)
      if (const Vertex &tip = drawing.vertices[v]; drawing.degree(v) == 1)
        {
          const Index line = drawing.links[tip.ends[0].edge].line;
          const Walk  walk(drawing, tip.ends[0]);
          // The other end of a line waits for the next round.
          const Index n =
            is_trimmed[line] ? 0 : walk.find_hook(std::max(distance, near_share * lengths[line]));
          if (n == 0)
            continue;
          double length = 0;
          for (Index k = 0; k < n; ++k)
            {
              removed[walk.link(k)] = true;
              length += drawing.links[walk.link(k)].length();
            }
          is_trimmed[line] = true;
          drawing.note(TraceRepair::hook, line, line, tip.point, length);
        }
    if (std::find(removed.begin(), removed.end(), true) == removed.end())
      return false;
    drawing.remove_links(removed);
    return true;
  }
} // namespace arcwave::internal
