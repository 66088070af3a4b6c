// The ends of cracks that just miss a free surface.

#include "program/read/arc_sources.h"

namespace arcwave::io
{
  namespace
  {
    /// An end is moved along its arc, by up to this many times its distance from the surface. One
    /// that would move further runs beside the surface, and does not aim at it.
    constexpr double longest_way = 10;

    /// A fit may leave an end this many times as far from its point as it leaves any other.
    constexpr double fit_margin = 3;

    /// Of the arc's length. Less is rounding, and more is no slip.
    constexpr double least_miss = 1e-9, largest_miss = 0.01;

    /// What takes the end t of an arc onto the nearest face, if it aims at that.
    std::optional<dealii::Tensor<1, 2>>
    way_to(const Surface &surface, const Arc &arc, const double t)
    {
      double rise = surface.level - arc.point(t)[1];
      if (surface.thickness && rise > *surface.thickness / 2)
        rise -= *surface.thickness;
      const dealii::Tensor<1, 2> normal = arc.normal(t);
      if (std::abs(rise) <= least_miss * arc.length() / 10 || std::abs(normal[0]) * longest_way < 1)
        return {};
      const dealii::Point<2> way(-rise * normal[1] / normal[0], rise);
      return way.norm() < arc.length() / 2 ? std::optional(way) : std::nullopt;
    }

    /// A smooth arc is sheared, and a polyline has its end alone moved.
    Arc
    with_end_moved(const Arc &arc, const double end, const dealii::Tensor<1, 2> &way)
    {
      if (arc.corners().empty())
        return Arc(arc.kind(),
                   [&](const double t) { return arc.point(t) + (1 + end * t) / 2 * way; });
      std::vector<dealii::Point<2>> points{arc.point(-1)};
      for (const double t : arc.corners())
        points.push_back(arc.point(t));
      points.push_back(arc.point(1));
      (end < 0 ? points.front() : points.back()) += way;
      return Arc::polyline(arc.kind(), points);
    }
  } // namespace

  void
  snap_to_surface(const Entry &snap, Problem &problem)
  {
    const double             snap_distance = snap.empty() ? 0 : snap.number();
    std::vector<std::string> moved, missed;
    for (std::size_t k = 0; k < problem.arcs.size(); ++k)
      for (const double t : {-1., 1.})
        {
          ArcLabel  &label = problem.labels[k];
          Arc       &arc   = problem.arcs[k];
          const auto way =
            label.type == ArcLabel::crack ? way_to(*problem.surface, arc, t) : std::nullopt;
          if (!way)
            continue;
          const double      distance = std::abs((*way)[1]);
          const std::string words    = concatenate("the end t = ", t, " of ", problem.arc_title(k),
                                                   ", by ", to_text(distance, 2));
          // The curved legs of a fit with corners cannot be made anew.
          if (distance <=
                std::max(snap_distance, label.fit ? fit_margin * label.fit->largest_distance : 0) &&
              (!label.fit || arc.corners().empty()))
            {
              arc = snap.blame(
                [&] { return with_end_moved(arc, t, *way).with_stiffness(arc.stiffness()); });
              label.length = arc.length();
              moved.push_back(words);
            }
          else if (distance > least_miss * arc.length() && distance < largest_miss * arc.length())
            {
              if (label.is_from_file && snap.empty())
                reject(label.place, ": the surface is missed by ", words,
                       "; set Snap distance in subsection ",
                       "Arcs above that if it is meant to reach it, or to 0 to solve the ligament "
                       "as drawn");
              missed.push_back(words);
            }
        }

    const auto first_of = [](const std::vector<std::string> &ends) {
      return ends[0] + (ends.size() > 1 ? concatenate(", and ", ends.size() - 1, " more") : "");
    };
    if (!moved.empty())
      problem.remarks.push_back("moved onto the surface: " + first_of(moved));
    if (!missed.empty())
      (snap.empty() ? problem.warnings : problem.remarks)
        .push_back("a ligament is solved as drawn, which can change the results greatly; "
                   "these miss the surface: " +
                   first_of(missed) +
                   "; if they are meant to reach it, set a Snap distance above that");
  }
} // namespace arcwave::io
