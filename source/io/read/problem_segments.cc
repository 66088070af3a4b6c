#include "io/read/arc_sources.h"
#include "io/read/degrees.h"

namespace arcwave::io
{
  namespace
  {
    using Column = Table::Column;

    /// Such as "start x", "x start" and "start easting", for each of the words for one end.
    std::vector<std::string>
    names_of(const std::vector<std::string> &words, const std::size_t axis)
    {
      std::vector<std::string> names;
      for (const std::string &word : words)
        for (const std::string coordinate :
             {axis == 0 ? "x" : "y", axis == 0 ? "easting" : "northing"})
          names.insert(names.end(), {word + coordinate, coordinate + word});
      return names;
    }

    std::vector<Column>
    columns_in(const std::string_view contents)
    {
      const std::vector<std::string> begin{"start", "begin", "from", "first", "ini", "a", "s", "i"},
        end{"end", "stop", "to", "last", "fin", "b", "e", "f"};
      std::vector<Column> columns{
        {"x0", Column::number, names_of(begin, 0)},
        {"y0", Column::number, names_of(begin, 1)},
        {"x1", Column::number, names_of(end, 0)},
        {"y1", Column::number, names_of(end, 1)},
        {"kind", Column::optional_text},
        {"name",
         Column::optional_text,
         {"fid", "id", "object id", "label", "crack", "fracture", "segment"}},
        {"normal stiffness", Column::optional_number},
        {"shear stiffness", Column::optional_number}};

      // x1 is the first end only if there is no x0.
      std::vector<Column> from_one = columns;
      for (std::size_t c = 0; c < 4; ++c)
        from_one[c] = {concatenate("xy"[c % 2], 1 + c / 2)};
      return !Table::has_columns(contents, columns) && Table::has_columns(contents, from_one) ?
               from_one :
               columns;
    }

    Table
    read_rows(const Entry &entry, Problem &problem)
    {
      const std::string contents = read_data_file(entry, problem);
      return {entry.path().string(), contents, columns_in(contents), limits::arcs, "arcs"};
    }
  } // namespace

  void
  read_segments(const Entry &entry, const Arc::Stiffness &stiffness, Problem &problem)
  {
    const Table table = read_rows(entry, problem);
    problem.warnings.insert(problem.warnings.end(), table.warnings().begin(),
                            table.warnings().end());
    if (problem.arcs.size() + table.n_rows() > limits::arcs)
      entry.reject("there are more arcs than the limit of ", limits::arcs);
    CoordinateRange range;
    for (std::size_t row = 0; row < table.n_rows(); ++row)
      {
        const dealii::Point<2> begin{table.number(row, 0), table.number(row, 1)};
        const dealii::Point<2> end{table.number(row, 2), table.number(row, 3)};
        range.include({{begin[0], begin[1]}});
        range.include({{end[0], end[1]}});
        const auto given = [&](const std::size_t column, const double otherwise) {
          return table.text(row, column).empty() ? otherwise : table.number(row, column);
        };
        const Arc::Stiffness own{given(6, 0), given(7, 0)},
          merged{given(6, stiffness.normal), given(7, stiffness.shear)};
        add_arc(problem, table.text(row, 5), table.place(row), [&] {
          const Arc arc = Arc::segment(read_kind(table.text(row, 4)), begin, end);
          return arc.with_stiffness(type_of(arc) == ArcLabel::crack ? merged : own);
        });
      }
    range.warn_of_degrees(entry.path().string(), CoordinateRange::ratio_for_parts,
                          problem.warnings);
  }
} // namespace arcwave::io
