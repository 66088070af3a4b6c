#include "io/read/arc_sources.h"

namespace arcwave::io
{
  void
  read_segments(const Entry &entry, const Arc::Stiffness &stiffness, Problem &problem)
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
    const Table         table = read_table(entry, problem, std::move(columns));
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

} // namespace arcwave::io
