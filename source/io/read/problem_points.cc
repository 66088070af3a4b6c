#include "io/read/arc_sources.h"

#include <arcwave/arc_fit.h>

namespace arcwave::io
{
  namespace
  {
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

  } // namespace

  void
  read_points(const Entries &entries, const Arc::Stiffness &stiffness, Problem &problem)
  {
    const Entry points = entries("Arcs", "Points file"), noise = entries("Arcs", "Noise level");
    std::optional<double> noise_level;
    if (!noise.empty() && lower_case(noise.value) != "auto")
      {
        noise_level = noise.number();
        if (*noise_level < 0 || points.empty())
          noise.reject(points.empty() ? "there is no Points file" : "it must not be negative");
      }

    if (points.empty())
      return;
    const Table table = read_table(
      points, problem,
      {{"arc", Table::Column::text}, {"x"}, {"y"}, {"kind", Table::Column::optional_text}});
    std::map<std::string, std::size_t>    numbers;
    std::vector<std::vector<std::size_t>> rows;
    for (std::size_t row = 0; row < table.n_rows(); ++row)
      {
        const std::size_t arc = numbers.try_emplace(table.text(row, 0), rows.size()).first->second;
        rows.resize(numbers.size());
        rows[arc].push_back(row);
      }
    for (const auto &rows_of_arc : rows)
      add_measured_arc(table, rows_of_arc, noise_level, stiffness, problem);
  }

} // namespace arcwave::io
