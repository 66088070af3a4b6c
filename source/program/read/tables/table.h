#pragma once

#include "program/read/tables/head.h"

namespace arcwave::io
{
  /// The reader of every file that has rows and columns. Each line is a title, a header, a remark
  /// or a row. Where it could be two of these, or a number could have two values, the file is
  /// refused with the entry of its FileFormat that settles the matter.
  class Table
  {
  public:
    struct Column
    {
      enum Type
      {
        /// A number whose unit must be that of the other coordinates.
        coordinate,
        number,
        text
      };

      /// For messages.
      std::string name;
      std::size_t position;
      Type        type = number;
    };

    /// What lies between a row and the one before it.
    enum Gap : char
    {
      none,
      /// Or any other line that is no row.
      remark,
      empty_line,
      /// GMT begins each line with >.
      segment_header
    };

    /// Keeps the reference.
    Table(const DataFile &file, const HeaderTest &is_header);

    /// Says which columns are used, and makes the checks that need to know. A column that the table
    /// lacks has empty cells. Returns a line for the summary.
    std::string
    select(std::vector<Column> columns);

    /// Refuses a file in which no header has all the `names`.
    [[noreturn]] void
    reject_header(const std::vector<std::string> &names) const;

    std::size_t
    n_rows() const
    {
      return rows.size();
    }

    /// Without the empty cells at its end.
    std::size_t
    width(const std::size_t row) const
    {
      return rows[row].end - begin(row);
    }

    std::string_view
    cell(const std::size_t row, const std::size_t position) const
    {
      return position < width(row) ? cells[begin(row) + position] : std::string_view();
    }

    double
    number(std::size_t row, std::size_t position) const;

    /// Nothing for an empty cell.
    std::optional<double>
    optional_number(std::size_t row, std::size_t position) const;

    /// The value of a number that is a cell of the row, or a part of one.
    std::optional<double>
    value_of(std::string_view number, std::size_t row) const;

    std::size_t
    line(const std::size_t row) const
    {
      return rows[row].line;
    }

    std::string
    place(const std::size_t row) const
    {
      return file.place(line(row));
    }

    Gap
    gap_before(const std::size_t row) const
    {
      return rows[row].gap;
    }

    bool
    is_selected(std::size_t position) const;

    /// The end of a message about a line that may or may not be a row.
    std::string
    skip_or_keep(std::size_t line) const;

    const DataFile &file;
    const TableHead head;

  private:
    struct Row
    {
      std::size_t line, end;
      Gap         gap;
    };

    std::size_t
    begin(const std::size_t row) const
    {
      return row == 0 ? 0 : rows[row - 1].end;
    }

    /// For the line that begins with #, % or >.
    bool
    is_row(std::string_view text, std::size_t line);

    bool
    repeats_header(const Cells &row) const;

    void
    check_decimal_mark() const;

    void
    check_first_row() const;

    void
    check_headings() const;

    void
    check_shape() const;

    std::string
    describe() const;

    std::string
    name_of(std::size_t position) const;

    Cells               cells;
    std::vector<Row>    rows;
    std::vector<Column> columns;
    /// The lines of the remarks that hold a row, and the first in which # may be part of a name.
    std::vector<std::size_t>   hidden_lines;
    std::optional<std::size_t> signed_line;
  };
} // namespace arcwave::io
