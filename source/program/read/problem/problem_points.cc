#include "program/read/arc_sources.h"
#include "program/read/measured_arcs.h"

namespace arcwave::io
{
  namespace
  {
    /// A tip that is turned by this angle has a K_II of about 3% of K_I.
    constexpr double uncertain_angle = 3 * degree;

    /// A sharper corner is more likely a point out of order.
    constexpr double reversal_angle = 160 * degree;

    /// Of the length. Twelve points on a semicircle give a third of this.
    constexpr double notable_bulge = 0.01;

    /// An arc that is made a polyline may meet a further one, but such chains are short.
    constexpr int most_repair_rounds = 4;

    /// Of each kind of warning.
    constexpr std::size_t most_warnings = 3;

    class PointsReader
    {
    public:
      PointsReader(const Entries              &entries,
                   const TraceMap             &map,
                   const std::optional<double> noise,
                   Problem                    &problem)
        : problem(problem)
        , map(map)
        , noise(noise)
        , first_arc(problem.arcs.size())
      {
        for (const TraceMap::Line &line : map.lines)
          arcs.push_back({map.features[line.feature].attributes.kind.value_or(ArcKind::crack),
                          to_points(line.points)});
        // A Degree means the modes of a whole arc only on a smooth one.
        const Entry degrees   = entries("Discretization", "Degree");
        keeps_corners         = degrees.is_automatic();
        const Entry junctions = entries("Arcs", "Junctions");
        may_meet              = junctions.is_automatic() || junctions.flag();
      }

      void
      read(const Arc::Stiffness &stiffness)
      {
        for (std::size_t i = 0; i < arcs.size(); ++i)
          add_arc(problem, attributes(i).name, place(i, 0), [&] {
            return fits
              .emplace_back(fit_path(arcs[i].kind, arcs[i].points,
                                     keeps_corners ? Corners::keep : Corners::round, noise))
              .arc;
          });
        keep_meetings();
        for (std::size_t i = 0; i < arcs.size(); ++i)
          {
            problem.arcs[first_arc + i] = located(
              [&] { return place(i, 0); },
              [&] { return fits[i].arc.with_stiffness(stiffness_of(attributes(i), stiffness)); });
            problem.labels[first_arc + i].length       = fits[i].arc.length();
            problem.labels[first_arc + i].fit          = report(i);
            problem.labels[first_arc + i].is_from_file = true;
            note_course(i);
            note_accuracy(i);
          }
        for (const auto &[kind, count] : n_warnings)
          if (count > most_warnings)
            problem.warnings.push_back(
              concatenate(map.file.name(), ": ", kind, ": ", count - most_warnings, " more"));
      }

    private:
      const Attributes &
      attributes(const std::size_t i) const
      {
        return map.features[map.lines[i].feature].attributes;
      }

      std::string
      place(const std::size_t i, const std::size_t point) const
      {
        return map.file.place(map.lines[i].file_lines[point]);
      }

      std::string
      title(const std::size_t i) const
      {
        return problem.arc_title(first_arc + i);
      }

      std::string
      point_at(const std::size_t i, const std::size_t point) const
      {
        const auto [x, y] = problem.to_map(map.lines[i].points[point]);
        return point_text(x, y);
      }

      /// A file may have thousands of arcs, so only the first few of a `kind` are named.
      template <typename... Parts>
      void
      warn(const char *kind, const std::size_t i, const std::size_t point, const Parts &...parts)
      {
        if (++n_warnings[kind] <= most_warnings)
          problem.warnings.push_back(concatenate(place(i, point), ": ", title(i), parts...));
      }

      /// Where the fits meet otherwise than the polylines do, the polylines take their place.
      void
      keep_meetings()
      {
        std::vector<ChangedMeeting> changes = changed_meetings(arcs, fits);
        for (int round = 0; round < most_repair_rounds && keeps_corners; ++round)
          {
            const std::size_t n_before = neighbours.size();
            for (const auto &[i, j, polylines_meet] : changes)
              if (may_meet || !polylines_meet)
                {
                  make_polyline(i, j);
                  make_polyline(j, i);
                }
            if (neighbours.size() == n_before)
              break;
            changes = changed_meetings(arcs, fits);
          }
        for (const auto &[i, j, polylines_meet] : changes)
          warn("pairs of arcs that do not meet as their points do", i, 0, " and ", title(j),
               polylines_meet ? " do not meet as their points do" :
                                " meet, and their points do not",
               !keeps_corners ? "" :
               may_meet       ? "; give them as a Traces file" :
                                "; Junctions = false keeps them apart");
      }

      void
      make_polyline(const std::size_t i, const std::size_t neighbour)
      {
        const std::optional<Arc> polyline = polyline_of(arcs[i]);
        if (!polyline || !neighbours.try_emplace(i, neighbour).second)
          return;
        PathFit &fit = fits[i];
        for (const int end : {0, 1})
          {
            const auto before = fit.arc.normal(2 * end - 1), after = polyline->normal(2 * end - 1);
            fit.tip_uncertainty[end] =
              std::max(fit.tip_uncertainty[end], std::acos(std::clamp(before * after, -1., 1.)));
          }
        fit.arc          = *polyline;
        fit.degree       = 1;
        fit.rms_distance = fit.largest_distance = fit.polyline_distance = 0;
        fit.follows_polyline                                            = true;
      }

      FitReport
      report(const std::size_t i) const
      {
        const PathFit &fit = fits[i];
        FitReport      report{arcs[i].points.size(),
                         fit.degree,
                         fit.noise_level,
                         fit.rms_distance,
                         fit.largest_distance,
                         {},
                         !fit.arc.corners().empty(),
                         fit.polyline_distance,
                         {{fit.tip_uncertainty[0] / degree, fit.tip_uncertainty[1] / degree}}};
        for (const auto &[point, angle] : fit.corners)
          report.corners.push_back(
            {{{arcs[i].points[point][0], arcs[i].points[point][1]}}, angle / degree});
        return report;
      }

      /// Of corners, and of polylines that stand in for a curve.
      void
      note_course(const std::size_t i)
      {
        const PathFit &fit = fits[i];
        const auto     sharpest =
          std::max_element(fit.corners.begin(), fit.corners.end(),
                           [](const auto &a, const auto &b) { return a.angle < b.angle; });
        const bool turns_back = sharpest != fit.corners.end() && sharpest->angle > reversal_angle;
        if (turns_back)
          warn("arcs that turn back", i, sharpest->point, " turns back near ",
               point_at(i, sharpest->point), "; check that its points are in order");

        if (const auto neighbour = neighbours.find(i); neighbour != neighbours.end())
          warn("arcs that are polylines for the sake of a neighbour", i, 0,
               " is the polyline through its points, so that it meets or misses ",
               title(neighbour->second), " as they do");
        else if (fit.follows_polyline)
          warn("arcs that follow their polyline", i, 0,
               " follows the polyline through its points, since they support no smooth curve",
               keeps_corners ? "" : ", with the corners rounded off for a fixed Degree",
               "; if they are noisy, set Noise level to smooth it");
        else if (sharpest != fit.corners.end())
          warn("arcs with corners", i, sharpest->point, " has a corner of about ",
               std::round(sharpest->angle / degree), " degrees near ", point_at(i, sharpest->point),
               fit.corners.size() > 1 ? concatenate(" and ", fit.corners.size() - 1, " more") : "",
               keeps_corners ? ", which the arc keeps" :
                               ", which the smooth arc rounds off for a fixed Degree");

        if (!fit.arc.corners().empty() && !Arrangement({fit.arc}).junctions().empty())
          warn("arcs that meet themselves", i, 0,
               " meets itself; check that its points are in order");
      }

      void
      note_accuracy(const std::size_t i)
      {
        const PathFit    &fit        = fits[i];
        const std::size_t n          = arcs[i].points.size();
        const bool        is_exact   = fit.largest_distance < 1e-9 * fit.arc.length();
        const bool        is_rounded = !keeps_corners && !fit.corners.empty();
        if (!noise && n < fewest_points_to_estimate_noise && !fit.follows_polyline &&
            (fit.degree > 1 || !is_exact))
          warn("arcs with too few points to tell noise from shape", i, 0,
               " has too few points to tell noise from shape, so the arc ",
               is_exact ? "follows them closely" :
                          "passes within " + to_text(fit.largest_distance, 2) + " of them",
               "; set Noise level to say how exact they are");
        else if (!is_exact && !is_rounded &&
                 (noise ?
                    fit.rms_distance > 2 * *noise || fit.largest_distance > 6 * *noise :
                    fit.largest_distance > std::min(6 * fit.noise_level, 0.02 * fit.arc.length())))
          warn("arcs that lie far from their points", i, 0, " lies up to ",
               to_text(fit.largest_distance, 2), " from its points, at a noise level of ",
               to_text(fit.noise_level, 2));

        if (n >= fewest_points_to_estimate_noise &&
            fit.polyline_distance > fit.largest_distance + notable_bulge * fit.arc.length())
          warn("arcs that leave their polyline", i, 0,
               " leaves the polyline through its points by up to ",
               to_text(fit.polyline_distance, 2),
               "; if it is straight between them, give more points");

        const std::size_t end = fit.tip_uncertainty[0] < fit.tip_uncertainty[1] ? 1 : 0;
        if (fit.tip_uncertainty[end] > uncertain_angle)
          warn("arcs with a tip of uncertain direction", i, end * (n - 1), " has a tip at ",
               point_at(i, end * (n - 1)), " whose direction is uncertain by about ",
               std::round(fit.tip_uncertainty[end] / degree), " degrees",
               fit.tip_uncertainty[1 - end] > uncertain_angle ?
                 concatenate(", and the other by ",
                             std::round(fit.tip_uncertainty[1 - end] / degree)) :
                 "",
               "; the intensity factors depend on it");
      }

      Problem                    &problem;
      const TraceMap             &map;
      const std::optional<double> noise;
      const std::size_t           first_arc;
      std::vector<MeasuredArc>    arcs;
      bool                        keeps_corners = true;
      bool                        may_meet;
      std::vector<PathFit>        fits;
      /// Of each arc that was made a polyline, the arc that is the reason.
      std::map<std::size_t, std::size_t> neighbours;
      std::map<std::string, std::size_t> n_warnings;
    };
  } // namespace

  void
  read_points(const Entries &entries, const Arc::Stiffness &stiffness, Problem &problem)
  {
    const Entry points = entries("Arcs", "Points file"), noise = entries("Arcs", "Noise level");
    std::optional<double> noise_level;
    if (!noise.is_automatic())
      {
        noise_level = noise.number();
        if (*noise_level < 0 || points.empty())
          noise.reject(points.empty() ? "there is no Points file" : "it must not be negative");
      }
    read_arc_file(entries, TraceMap::measured_points, problem, [&](const TraceMap &map) {
      PointsReader(entries, map, noise_level, problem).read(stiffness);
    });
  }
} // namespace arcwave::io
