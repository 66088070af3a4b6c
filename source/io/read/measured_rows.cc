#include "common/median.h"
#include "io/read/arc_sources.h"
#include "io/read/degrees.h"
#include "io/read/measured_arcs.h"

#include <set>

namespace arcwave::io
{
  namespace
  {
    /// Of each kind of line about arcs.
    constexpr std::size_t most_notes = 3;

    /// A step of so many times the median one is a jump to another arc.
    constexpr double jump_ratio = 3;
    /// The same where nothing in the table hints at a new arc.
    constexpr double unmarked_jump_ratio = 10;

    enum PointColumn
    {
      name_column,
      x_column,
      y_column,
      kind_column
    };

    /// A header with `arc` goes first, since a title above it may well have the words x and y.
    /// Also returns whether there is one, with a name on each row.
    std::pair<Table, bool>
    parse(const std::string &file, const std::string &contents)
    {
      std::vector<Table::Column> columns{
        {"arc", Table::Column::text},
        {"x", Table::Column::number, {"easting", "point x", "pt x"}},
        {"y", Table::Column::number, {"northing", "point y", "pt y"}},
        {"kind", Table::Column::optional_text}};
      try
        {
          return {Table(file, contents, columns), true};
        }
      catch (...)
        {
          if (common::current_input_error().empty())
            throw;
        }
      columns[name_column] = {"arc",
                              Table::Column::optional_text,
                              {"name", "crack", "trace", "path", "curve", "label", "FID", "ID",
                               "crack no", "crack id", "trace no", "trace id", "fracture"}};
      return {Table(file, contents, columns), false};
    }

    std::size_t
    line_of(const std::string &place)
    {
      return static_cast<std::size_t>(to_number(place.substr(place.rfind(':') + 1)).value_or(0));
    }

    /// Whether no two rows have the same name, and none has none.
    bool
    numbers_its_points(const Table &table)
    {
      std::set<std::string_view> names;
      for (std::size_t row = 0; row < table.n_rows(); ++row)
        if (table.text(row, name_column).empty() ||
            !names.insert(table.text(row, name_column)).second)
          return false;
      return names.size() > 2;
    }

    void
    read_kind_of(const Table            &table,
                 const std::size_t       row,
                 std::optional<ArcKind> &kind,
                 const std::string      &name)
    {
      if (!table.text(row, kind_column).empty())
        located([&] { return table.place(row); },
                [&] {
                  const ArcKind given = read_kind(table.text(row, kind_column));
                  if (kind.value_or(given) != given)
                    reject(name.empty() ? "the arc" : "arc " + excerpt(name),
                           " is both a crack and rigid");
                  kind = given;
                });
    }

    /// The median of the steps within the stretches of rows that are together, or of all steps.
    double
    usual_step(const MeasuredArc &arc, const std::vector<std::size_t> &breaks)
    {
      std::vector<double> steps;
      for (std::size_t k = 1; k < arc.points.size(); ++k)
        if (2 * breaks.size() + 1 >= arc.points.size() ||
            !std::binary_search(breaks.begin(), breaks.end(), k))
          steps.push_back(arc.points[k].distance(arc.points[k - 1]));
      return common::median(std::move(steps));
    }
  } // namespace

  void
  ArcNotes::add(const std::string &kind, std::string line)
  {
    if (++counts[kind] <= most_notes)
      kept.push_back(std::move(line));
  }

  void
  ArcNotes::write(const std::string &file, std::vector<std::string> &lines) const
  {
    lines.insert(lines.end(), kept.begin(), kept.end());
    for (const auto &[kind, count] : counts)
      if (count > most_notes)
        lines.push_back(concatenate(file, ": ", kind, ": ", count - most_notes, " more"));
  }

  std::vector<MeasuredArc>
  read_measured_arcs(const Entry &file, Problem &problem)
  {
    const std::string path             = file.path().string();
    const auto [table, has_sure_names] = parse(path, read_data_file(file, problem));
    problem.warnings.insert(problem.warnings.end(), table.warnings().begin(),
                            table.warnings().end());
    const bool is_numbered = numbers_its_points(table);
    if (is_numbered)
      problem.warnings.push_back(
        path + ": no two rows have the same name, so they are read as the points of one arc");

    std::vector<MeasuredArc>            arcs;
    std::vector<std::optional<ArcKind>> kinds;
    std::map<std::string, std::size_t>  numbers;
    std::size_t                         current = 0, n_unnamed = 0;
    std::vector<bool>                   begins_arc(table.n_rows());
    CoordinateRange                     range;
    for (std::size_t row = 0; row < table.n_rows(); ++row)
      {
        const std::string name = is_numbered ? "" : table.text(row, name_column);
        if (row > 0 && !name.empty() && arcs[0].name.empty())
          reject(arcs[0].places[0], ": the column 'arc' has no value, and no row above has one");
        const std::size_t before = current;
        if (row == 0 || !name.empty())
          current = numbers.try_emplace(name, arcs.size()).first->second;
        if (current == arcs.size())
          {
            arcs.emplace_back().name  = name;
            arcs.back().has_sure_name = has_sure_names;
            kinds.emplace_back();
          }
        MeasuredArc &arc = arcs[current];
        begins_arc[row]  = current != before;
        n_unnamed += name.empty() ? 1 : 0;

        std::string place = table.place(row);
        if (!arc.points.empty())
          {
            if (current != before || (!name.empty() && table.text(row - 1, name_column).empty()))
              arc.resumptions.push_back(arc.points.size());
            else if (line_of(place) > line_of(arc.places.back()) + 1)
              arc.pauses.push_back(arc.points.size());
          }
        const double x = table.number(row, x_column);
        arc.points.emplace_back(x, table.number(row, y_column));
        arc.places.push_back(std::move(place));
        range.include({{x, arc.points.back()[1]}});
        read_kind_of(table, row, kinds[current], arc.name);
        arc.kind = kinds[current].value_or(ArcKind::crack);
      }
    if (const auto doubt = table.doubt_about_groups(begins_arc, "arc"))
      problem.warnings.push_back(*doubt);
    range.warn_of_degrees(path, CoordinateRange::ratio_for_parts, problem.warnings);
    if (n_unnamed > 0 && !is_numbered)
      problem.remarks.push_back(file.path().filename().string() +
                                (arcs[0].name.empty() ?
                                   ": the rows have no names, and are the points of one arc" :
                                   ": a row without a name belongs to the arc above it"));
    return arcs;
  }

  void
  note_joins(const MeasuredArc &arc,
             const std::string &title,
             ArcNotes          &warnings,
             ArcNotes          &remarks)
  {
    const auto step = [&](const std::size_t k) {
      return arc.points[k].distance(arc.points[k - 1]);
    };
    const auto longest = [&](const std::vector<std::size_t> &breaks) {
      return *std::max_element(breaks.begin(), breaks.end(),
                               [&](auto a, auto b) { return step(a) < step(b); });
    };
    const auto jumps = [&](const std::vector<std::size_t> &breaks, const char *where,
                           const double ratio) {
      if (breaks.empty())
        return false;
      const std::size_t k     = longest(breaks);
      const double      usual = usual_step(arc, breaks);
      if (step(k) <= ratio * usual)
        return false;
      warnings.add(
        "arcs that jump",
        concatenate(arc.places[k], ": ", title, " jumps by ", to_text(step(k), 3), where,
                    ", and its usual step is ", to_text(usual, 3),
                    "; the parts are joined, so name them differently if they are two arcs"));
      return true;
    };
    // Steps that grow or shrink along the arc are no jumps.
    std::vector<std::size_t> leaps;
    for (std::size_t k = 2; k + 1 < arc.points.size(); ++k)
      if (step(k) > unmarked_jump_ratio * std::max(step(k - 1), step(k + 1)))
        leaps.push_back(k);
    if (jumps(arc.resumptions, " where its name comes again", jump_ratio) ||
        jumps(arc.pauses, " after a break in the table", jump_ratio) ||
        jumps(leaps, "", unmarked_jump_ratio) || arc.resumptions.empty())
      return;

    // Rows that take turns all along, or that go on from the very same point, have one meaning.
    const std::size_t k     = longest(arc.resumptions);
    const std::size_t n     = arc.resumptions.size();
    const bool        plain = step(k) == 0 || (arc.has_sure_name && 2 * n >= arc.points.size());
    (plain ? remarks : warnings)
      .add("arcs whose names come again",
           concatenate(arc.places[k], ": the name of ", title,
                       " comes again, and the rows are joined",
                       plain ? "" : "; name them differently if they are two arcs"));
  }
} // namespace arcwave::io
