#pragma once

#include "io/read/csv_headings.h"
#include "io/read/table.h"

namespace arcwave::io::csv
{
  /// The row that names the columns of a Table.
  struct Header
  {
    Cells cells;
    /// Of each column among the cells, or their number if the column is absent.
    std::vector<std::size_t> positions;
    std::size_t              line;
    /// Just below the header, with the delimiter of the rows.
    Cursor below;
    /// Whether a # alone was taken for the name of a column, where it may mark a remark.
    bool has_doubtful_sign = false;
    /// The position of the first named column that is not used.
    std::size_t first_unused = limits::table_columns;

    /// How many of the required numbers a row has, and how many it needs.
    std::pair<std::size_t, std::size_t>
    count_numbers(const Cells &row, const std::vector<Table::Column> &columns) const;
  };

  /// The first line that names all required columns. If there is none, `complaint` goes on from the
  /// file's name.
  std::optional<Header>
  find_header(std::string_view                  contents,
              const std::vector<Table::Column> &columns,
              std::string                      &complaint);

  /// Rejects mixed units and misspelt names, and passes a row of units. Returns the warnings.
  std::vector<std::string>
  check_header(const std::string &file, const std::vector<Table::Column> &columns, Header &header);
} // namespace arcwave::io::csv
