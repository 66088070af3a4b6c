#include "io/limits.h"
#include "io/read/problem.h"
#include "io/read/table.h"

#include <arcwave/arc_fit.h>

#include <numeric>

namespace arcwave::io
{
  namespace
  {
    ArcKind
    read_kind(const std::string_view word)
    {
      return word.empty() || choose(word, {"crack", "rigid"}, "kind") == 0 ? ArcKind::crack :
                                                                             ArcKind::rigid;
    }

    /// An item of the form "kind: a, b, ...".
    struct Shape
    {
      bool                          is_hole;
      ArcKind                       kind;
      std::vector<std::string_view> parts;
    };

    Shape
    read_shape(const std::string_view text, const char *form, const bool is_curve)
    {
      const std::size_t colon = text.find(':');
      const auto        parts = split(text.substr(colon + 1), ',');
      if (colon == std::string_view::npos || colon == 0 ||
          (is_curve ? parts.size() != 2 : parts.size() % 2 != 0))
        reject(excerpt(text), " is not of the form '", form, "'",
               std::count(text.begin(), text.end(), '(') !=
                   std::count(text.begin(), text.end(), ')') ?
                 "; its brackets do not match" :
               is_curve && parts.size() > 2       ? "; curves are separated by ';'" :
               !is_curve && parts.size() % 2 != 0 ? "; it has an odd number of coordinates" :
                                                    "");
      const std::size_t kind =
        choose(trim(text.substr(0, colon)), {"crack", "rigid", "hole"}, "kind");
      return {kind == 2, kind == 1 ? ArcKind::rigid : ArcKind::crack, parts};
    }

    ArcLabel::Type
    type_of(const Arc &arc)
    {
      if (arc.is_hole())
        return ArcLabel::hole;
      return arc.kind() == ArcKind::crack ? ArcLabel::crack : ArcLabel::rigid;
    }

    /// Adds the arc that `make` returns, and names it in any error.
    template <typename Make>
    void
    add_arc(Problem &problem, std::string name, const std::string &place, const Make &make)
    {
      if (problem.arcs.size() == limits::arcs)
        reject(place, ": there are more arcs than the limit of ", limits::arcs);
      problem.labels.push_back({std::move(name), place});
      problem.arcs.push_back(
        located([&] { return place + ": " + problem.arc_title(problem.arcs.size()); }, make));
      problem.labels.back().type   = type_of(problem.arcs.back());
      problem.labels.back().length = problem.arcs.back().length();
    }

    Table
    read_table(const Entry &entry, Problem &problem, std::vector<Table::Column> columns)
    {
      Table table(entry.path().string(), read_data_file(entry, problem), std::move(columns));
      problem.warnings.insert(problem.warnings.end(), table.warnings().begin(),
                              table.warnings().end());
      return table;
    }

    /// The stiffness is that of all cracks, and leaves other arcs alone.
    Arc
    compliant(const Arc &arc, const Arc::Stiffness &stiffness)
    {
      return type_of(arc) == ArcLabel::crack ? arc.with_stiffness(stiffness) : arc;
    }

    void
    read_curves(const Entry &curves, const Arc::Stiffness &stiffness, Problem &problem)
    {
      for (const Entry &curve : curves.items(';'))
        add_arc(problem, "", curves.place, [&] {
          const Shape       shape = read_shape(curve.value, "kind: x(t), y(t)", true);
          const std::string x(shape.parts[0]), y(shape.parts[1]);
          if (!shape.is_hole)
            return compliant(Arc::from_formulas(shape.kind, x, y), stiffness);
          const common::Formula abscissa("x(t)", x, {"t"}), ordinate("y(t)", y, {"t"});
          return Arc::hole(
            [&](const double t) { return dealii::Point<2>(abscissa({t}), ordinate({t})); });
        });
    }

    void
    read_polylines(const Entry &polylines, const Arc::Stiffness &stiffness, Problem &problem)
    {
      for (const Entry &polyline : polylines.items(';'))
        add_arc(problem, "", polylines.place, [&] {
          const Shape shape = read_shape(polyline.value, "kind: x, y, x, y, ...", false);
          std::vector<dealii::Point<2>> points(shape.parts.size() / 2);
          for (std::size_t k = 0; k < shape.parts.size(); ++k)
            {
              const std::optional<double> number = to_number(shape.parts[k]);
              points[k / 2][k % 2] =
                number ? *number :
                         common::Formula(concatenate("xy"[k % 2], " of point ", k / 2 + 1),
                                         std::string(shape.parts[k]), {})({});
            }
          return shape.is_hole ? Arc::polygonal_hole(points) :
                                 compliant(Arc::polyline(shape.kind, points), stiffness);
        });
    }

    /// A map may also have the columns under the names that a GIS gives them.
    void
    read_segments(const Entry          &entry,
                  const bool            is_map,
                  const Arc::Stiffness &stiffness,
                  Problem              &problem)
    {
      using Column = Table::Column;
      std::vector<Column> columns{{"x0", Column::number, {"start x"}},
                                  {"y0", Column::number, {"start y"}},
                                  {"x1", Column::number, {"end x"}},
                                  {"y1", Column::number, {"end y"}},
                                  {"kind", Column::optional_text},
                                  {"name", Column::optional_text, {"fid", "id"}},
                                  {"normal stiffness", Column::optional_number},
                                  {"shear stiffness", Column::optional_number}};
      for (Column &column : columns)
        if (!is_map)
          column.aliases.clear();
      const Table table = read_table(entry, problem, std::move(columns));
      for (std::size_t row = 0; row < table.n_rows(); ++row)
        {
          const dealii::Point<2> begin{table.number(row, 0), table.number(row, 1)};
          const dealii::Point<2> end{table.number(row, 2), table.number(row, 3)};
          const auto             given = [&](const std::size_t column, const double otherwise) {
            return table.text(row, column).empty() ? otherwise : table.number(row, column);
          };
          const Arc::Stiffness own{given(6, 0), given(7, 0)},
            merged{given(6, stiffness.normal), given(7, stiffness.shear)};
          add_arc(problem, table.text(row, 5), table.place(row), [&] {
            const Arc arc = Arc::segment(read_kind(table.text(row, 4)), begin, end);
            return arc.with_stiffness(type_of(arc) == ArcLabel::crack ? merged : own);
          });
        }
    }

    /// Fits the points in the given rows, and warns of what the fit could not follow.
    void
    add_measured_arc(const Table                    &table,
                     const std::vector<std::size_t> &rows,
                     const std::optional<double>     noise,
                     const Arc::Stiffness           &stiffness,
                     Problem                        &problem)
    {
      std::vector<dealii::Point<2>> points;
      std::optional<ArcKind>        kind;
      for (const std::size_t row : rows)
        {
          points.emplace_back(table.number(row, 1), table.number(row, 2));
          if (!table.text(row, 3).empty())
            located([&] { return table.place(row); },
                    [&] {
                      if (const ArcKind given = read_kind(table.text(row, 3));
                          kind.value_or(given) == given)
                        kind = given;
                      else
                        reject("arc ", excerpt(table.text(row, 0)), " is both a crack and rigid");
                    });
        }

      add_arc(problem, table.text(rows[0], 0), table.place(rows[0]), [&] {
        const ArcFit fit  = fit_arc(kind.value_or(ArcKind::crack), points, noise);
        const auto   warn = [&](const std::size_t point, const auto &...parts) {
          problem.warnings.push_back(concatenate(table.place(rows[point]), ": ",
                                                   problem.arc_title(problem.arcs.size()), parts...));
        };
        FitReport report{points.size(),    fit.degree,           fit.noise_level,
                         fit.rms_distance, fit.largest_distance, {}};
        for (const auto &[point, angle] : fit.corners)
          {
            report.corners.push_back({{{points[point][0], points[point][1]}}, angle / degree});
            warn(point, " has a corner of about ", std::round(angle / degree), " degrees near ",
                 point_text(points[point][0], points[point][1]),
                 ", which the smooth arc rounds off");
          }
        const bool is_exact = fit.largest_distance < 1e-9 * fit.arc.length();
        if (!noise && points.size() < fewest_points_to_estimate_noise && fit.degree > 1)
          warn(0, " has too few points to tell noise from shape, so the arc follows them closely; "
                  "set Noise level to smooth it");
        else if (!is_exact &&
                 (noise ?
                    fit.rms_distance > 2 * *noise || fit.largest_distance > 6 * *noise :
                    fit.largest_distance > std::min(6 * fit.noise_level, 0.02 * fit.arc.length())))
          warn(0, " lies up to ", to_text(fit.largest_distance, 2),
               " from its points, at a noise level of ", to_text(fit.noise_level, 2));
        problem.labels.back().fit = report;
        return compliant(fit.arc, stiffness);
      });
    }

    void
    read_points(const Entry                &entry,
                const std::optional<double> noise,
                const Arc::Stiffness       &stiffness,
                Problem                    &problem)
    {
      const Table table = read_table(
        entry, problem,
        {{"arc", Table::Column::text}, {"x"}, {"y"}, {"kind", Table::Column::optional_text}});
      std::map<std::string, std::size_t>    numbers;
      std::vector<std::vector<std::size_t>> rows;
      for (std::size_t row = 0; row < table.n_rows(); ++row)
        {
          const std::size_t arc =
            numbers.try_emplace(table.text(row, 0), rows.size()).first->second;
          rows.resize(numbers.size());
          rows[arc].push_back(row);
        }
      for (const auto &rows_of_arc : rows)
        add_measured_arc(table, rows_of_arc, noise, stiffness, problem);
    }

    /// The library knows arcs by their numbers only, so their places in the files are added.
    void
    arrange(const bool may_meet, Problem &problem)
    {
      try
        {
          if (!may_meet)
            return check_disjoint(problem.arcs);
          const Arrangement &arrangement = problem.arrangement.emplace(problem.arcs);
          problem.topology               = {arrangement.junctions().size(),
                                            {{arrangement.n_loose_blocks(Polarization::in_plane),
                                              arrangement.n_loose_blocks(Polarization::anti_plane)}}};
        }
      catch (...)
        {
          const std::string  cause = arcwave::common::current_input_error();
          std::istringstream words(cause);
          std::string        word;
          std::size_t        i = 0, j = 0;
          if (!(words >> word >> i >> word >> j) || std::max(i, j) >= problem.labels.size())
            throw;
          const ArcLabel &a = problem.labels[i], &b = problem.labels[j];
          reject(a.place, ": ", cause, a.name.empty() ? "" : "; the first is " + excerpt(a.name),
                 b.name.empty() ? "" : "; the second is " + excerpt(b.name),
                 b.place == a.place ? "" : "; see also " + b.place,
                 may_meet ? "" : "; if they are meant to meet, set Junctions = true");
        }
    }
  } // namespace

  void
  read_arcs(const Entries &entries, Problem &problem)
  {
    const Entry curves = entries("Arcs", "Curves"), segments = entries("Arcs", "Segments file");
    const Entry points = entries("Arcs", "Points file"), noise = entries("Arcs", "Noise level");
    std::optional<double> noise_level;
    if (!noise.empty() && lower_case(noise.value) != "auto")
      {
        noise_level = noise.number();
        if (*noise_level < 0 || points.empty())
          noise.reject(points.empty() ? "there is no Points file" : "it must not be negative");
      }

    Arc::Stiffness stiffness;
    for (const auto &[name, value] : {std::pair("Normal stiffness", &stiffness.normal),
                                      std::pair("Shear stiffness", &stiffness.shear)})
      if (const Entry entry = entries("Arcs", name);
          !entry.empty() && (*value = entry.number()) < 0)
        entry.reject(excerpt(entry.value), " is negative");

    const Entry polylines = entries("Arcs", "Polylines"), traces = entries("Arcs", "Traces file");
    read_curves(curves, stiffness, problem);
    if (!segments.empty())
      read_segments(segments, false, stiffness, problem);
    if (!points.empty())
      read_points(points, noise_level, stiffness, problem);
    read_polylines(polylines, stiffness, problem);
    if (!traces.empty())
      read_segments(traces, true, stiffness, problem);
    if (problem.arcs.empty())
      reject(curves.place, ": there are no arcs; set Curves, Polylines, Segments file, Points file "
                           "or Traces file in subsection Arcs");
    if (std::none_of(problem.labels.begin(), problem.labels.end(),
                     [](const ArcLabel &arc) { return arc.type == ArcLabel::crack; }))
      for (const char *name : {"Normal stiffness", "Shear stiffness"})
        if (const Entry entry = entries("Arcs", name); !entry.empty() && entry.number() > 0)
          problem.warnings.push_back(
            concatenate(entry.place, ": ", name, " has no effect, since there is no crack"));

    const Entry junctions = entries("Arcs", "Junctions");
    const bool  has_holes =
      std::any_of(problem.arcs.begin(), problem.arcs.end(), std::mem_fn(&Arc::is_hole));
    arrange(junctions.empty() || lower_case(junctions.value) == "auto" ?
              has_holes || !polylines.empty() || !traces.empty() :
              junctions.flag(),
            problem);
  }

  void
  require_off_arcs(const std::vector<XY> &points,
                   const char            *what,
                   const Entry           &entry,
                   const Problem         &problem,
                   const bool             allow_walls)
  {
    for (std::size_t k = 0; problem.arrangement && k < points.size(); ++k)
      if (const auto hole = problem.arrangement->hole_at({points[k][0], points[k][1]}))
        entry.reject("the ", what, " at ", point_text(points[k][0], points[k][1]),
                     " is inside the hole that ", problem.arc_title(*hole), " bounds");

    std::vector<std::size_t> by_x(points.size());
    std::iota(by_x.begin(), by_x.end(), 0);
    std::sort(by_x.begin(), by_x.end(), [&](auto a, auto b) { return points[a] < points[b]; });
    for (std::size_t i = 0; i < problem.arcs.size() && !points.empty(); ++i)
      {
        const Arc &arc = problem.arcs[i];
        if (allow_walls && arc.is_hole())
          continue;
        const double x = arc.point(0)[0], reach = 1.01 * arc.length();
        for (auto k = std::partition_point(by_x.begin(), by_x.end(),
                                           [&](auto k) { return points[k][0] < x - reach; });
             k != by_x.end() && points[*k][0] <= x + reach; ++k)
          if (const XY &point = points[*k]; arc.contains({point[0], point[1]}))
            entry.reject("the ", what, " at ", point_text(point[0], point[1]), " lies on ",
                         problem.arc_title(i), "; move it a little to one side");
      }
  }
} // namespace arcwave::io
