#include "io/limits.h"
#include "io/problem.h"
#include "io/table.h"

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
      problem.labels.back().is_crack = problem.arcs.back().kind() == ArcKind::crack;
      problem.labels.back().length   = problem.arcs.back().length();
    }

    Table
    read_table(const Entry &entry, Problem &problem, std::vector<Table::Column> columns)
    {
      Table table(entry.path().string(), read_data_file(entry, problem), std::move(columns));
      problem.warnings.insert(problem.warnings.end(), table.warnings().begin(),
                              table.warnings().end());
      return table;
    }

    void
    read_curves(const Entry &curves, Problem &problem)
    {
      for (const Entry &curve : curves.items(';'))
        add_arc(problem, "", curves.place, [&] {
          const std::string_view text  = curve.value;
          const std::size_t      colon = text.find(':');
          const auto             parts = split(text.substr(colon + 1), ',');
          if (colon == std::string_view::npos || colon == 0 || parts.size() != 2)
            reject(excerpt(text), " is not of the form 'kind: x(t), y(t)'",
                   std::count(text.begin(), text.end(), '(') !=
                       std::count(text.begin(), text.end(), ')') ?
                     "; its brackets do not match" :
                   parts.size() > 2 ? "; curves are separated by ';'" :
                                      "");
          return Arc::from_formulas(read_kind(trim(text.substr(0, colon))), std::string(parts[0]),
                                    std::string(parts[1]));
        });
    }

    void
    read_segments(const Entry &entry, Problem &problem)
    {
      const Table table = read_table(entry, problem,
                                     {{"x0"},
                                      {"y0"},
                                      {"x1"},
                                      {"y1"},
                                      {"kind", Table::Column::optional_text},
                                      {"name", Table::Column::optional_text}});
      for (std::size_t row = 0; row < table.n_rows(); ++row)
        {
          const dealii::Point<2> begin{table.number(row, 0), table.number(row, 1)};
          const dealii::Point<2> end{table.number(row, 2), table.number(row, 3)};
          add_arc(problem, table.text(row, 5), table.place(row),
                  [&] { return Arc::segment(read_kind(table.text(row, 4)), begin, end); });
        }
    }

    /// Fits the points in the given rows, and warns of what the fit could not follow.
    void
    add_measured_arc(const Table                    &table,
                     const std::vector<std::size_t> &rows,
                     const std::optional<double>     noise,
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
            warn(point, " has a corner of about ", std::round(angle / degree), " degrees near (",
                 points[point][0], ", ", points[point][1], "), which the smooth arc rounds off");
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
        return fit.arc;
      });
    }

    void
    read_points(const Entry &entry, const std::optional<double> noise, Problem &problem)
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
        add_measured_arc(table, rows_of_arc, noise, problem);
    }

    /// The library knows arcs by their numbers only, so their places in the files are added.
    void
    require_disjoint(const Problem &problem)
    {
      try
        {
          check_disjoint(problem.arcs);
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
                 b.place == a.place ? "" : "; see also " + b.place);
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

    read_curves(curves, problem);
    if (!segments.empty())
      read_segments(segments, problem);
    if (!points.empty())
      read_points(points, noise_level, problem);
    if (problem.arcs.empty())
      reject(curves.place,
             ": there are no arcs; set Curves, Segments file or Points file in subsection Arcs");
    require_disjoint(problem);
  }

  void
  require_off_arcs(const std::vector<XY> &points,
                   const char            *what,
                   const Entry           &entry,
                   const Problem         &problem)
  {
    std::vector<std::size_t> by_x(points.size());
    std::iota(by_x.begin(), by_x.end(), 0);
    std::sort(by_x.begin(), by_x.end(), [&](auto a, auto b) { return points[a] < points[b]; });
    for (std::size_t i = 0; i < problem.arcs.size() && !points.empty(); ++i)
      {
        const Arc   &arc = problem.arcs[i];
        const double x = arc.point(0)[0], reach = 1.01 * arc.length();
        for (auto k = std::partition_point(by_x.begin(), by_x.end(),
                                           [&](auto k) { return points[k][0] < x - reach; });
             k != by_x.end() && points[*k][0] <= x + reach; ++k)
          if (const XY &point = points[*k]; arc.contains({point[0], point[1]}))
            entry.reject("the ", what, " at (", point[0], ", ", point[1], ") lies on ",
                         problem.arc_title(i), "; move it a little to one side");
      }
  }
} // namespace arcwave::io
