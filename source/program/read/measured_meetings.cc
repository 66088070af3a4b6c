// A fit moves an arc a little. That may take it across a neighbour, or open a ligament where it
// ended on one, and either changes the result greatly.

#include "program/read/maps/trace_map.h"
#include "program/read/measured_arcs.h"

#include <numeric>

namespace arcwave::io
{
  namespace
  {
    /// The polyline of more points is mostly noise, and says little of how arcs meet.
    constexpr std::size_t most_compared_points = 200;

    /// An arc is compared with so many neighbours to its right, which are sought among so many
    /// arcs. That keeps the time in proportion to the number of arcs, however they lie.
    constexpr std::size_t    most_neighbours = 200;
    constexpr std::ptrdiff_t most_searched   = 5000;

    /// It holds the points and the fit, which leaves their polyline by a few per cent at most.
    Bounds
    box_of(const MeasuredArc &arc, const Arc &fit)
    {
      const double margin = 0.05 * fit.length();
      Bounds       box;
      for (const dealii::Point<2> &point : arc.points)
        for (const double shift : {-margin, margin})
          box.include({{point[0] + shift, point[1] + shift}});
      return box;
    }

    struct Meeting
    {
      bool meet = false;
      /// The places where one arc ends on the other.
      std::size_t n_abutments = 0;
    };

    Meeting
    meeting_of(const Arc &a, const Arc &b)
    {
      Meeting meeting;
      try
        {
          for (const auto &[point, branches] : Arrangement({a, b}).junctions())
            if (const auto n_first = std::count(branches.begin(), branches.end(), 0U);
                n_first > 0 && n_first < static_cast<std::ptrdiff_t>(branches.size()))
              meeting = {true, meeting.n_abutments + (branches.size() < 4 ? 1 : 0)};
        }
      catch (...)
        {
          // They overlap, or are of different kinds and meet.
          if (common::current_input_error().empty())
            throw;
          meeting = {true, 0};
        }
      return meeting;
    }
  } // namespace

  std::optional<Arc>
  polyline_of(const MeasuredArc &arc)
  {
    if (arc.points.size() > most_compared_points)
      return {};
    std::vector<dealii::Point<2>> points = arc.points;
    points.erase(std::unique(points.begin(), points.end()), points.end());
    try
      {
        return Arc::polyline(arc.kind, points);
      }
    catch (...)
      {
        if (common::current_input_error().empty())
          throw;
        return {};
      }
  }

  std::vector<ChangedMeeting>
  changed_meetings(const std::vector<MeasuredArc> &arcs, const std::vector<PathFit> &fits)
  {
    std::vector<Bounds> boxes;
    boxes.reserve(arcs.size());
    for (std::size_t i = 0; i < arcs.size(); ++i)
      boxes.push_back(box_of(arcs[i], fits[i].arc));
    std::vector<std::size_t> by_x(arcs.size());
    std::iota(by_x.begin(), by_x.end(), 0);
    std::stable_sort(by_x.begin(), by_x.end(),
                     [&](auto a, auto b) { return boxes[a].lower[0] < boxes[b].lower[0]; });

    std::map<std::size_t, std::optional<Arc>> polylines;
    const auto polyline = [&](const std::size_t arc) -> const std::optional<Arc> & {
      const auto [place, is_new] = polylines.try_emplace(arc);
      if (is_new)
        place->second = polyline_of(arcs[arc]);
      return place->second;
    };

    std::vector<ChangedMeeting> changed;
    for (auto first = by_x.begin(); first != by_x.end(); ++first)
      {
        std::size_t n_pairs = 0;
        for (auto second = first + 1;
             second != by_x.end() && boxes[*second].lower[0] <= boxes[*first].upper[0] &&
             n_pairs < most_neighbours && second - first <= most_searched;
             ++second)
          {
            const auto [i, j] = std::minmax(*first, *second);
            if (boxes[i].lower[1] > boxes[j].upper[1] || boxes[j].lower[1] > boxes[i].upper[1] ||
                (arcs[i].points.size() == 2 && arcs[j].points.size() == 2))
              continue;
            ++n_pairs;
            const std::optional<Arc> &a = polyline(i), &b = polyline(j);
            if (!a || !b)
              continue;
            // Fits do not end on each other by chance.
            const Meeting drawn = meeting_of(*a, *b), fitted = meeting_of(fits[i].arc, fits[j].arc);
            if (fitted.n_abutments < drawn.n_abutments ||
                (fitted.n_abutments == 0 && fitted.meet != drawn.meet))
              changed.push_back({i, j, drawn.meet});
          }
      }
    return changed;
  }
} // namespace arcwave::io
