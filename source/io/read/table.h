#pragma once

#include "io/limits.h"
#include "io/text.h"

namespace arcwave::io
{
  /// A CSV file as spreadsheets and people save it. The delimiter and the decimal mark are found
  /// from the contents, and the columns by their names. Rows of units, rows of totals and rows that
  /// a # hides are left out, each with a warning.
  class Table
  {
  public:
    struct Column
    {
      enum Type
      {
        number,
        optional_number,
        text,
        /// The column must be there, but its cells may be empty.
        text_with_gaps,
        optional_text
      };

      std::string name;
      Type        type = number;
      /// Other names under which it is found.
      std::vector<std::string> aliases{};

      bool
      is_optional() const
      {
        return type == optional_number || type == optional_text;
      }

      bool
      is_number() const
      {
        return type == number || type == optional_number;
      }
    };

    /// `contents` is decoded text, and `file` names it in messages.
    /// More than `most_rows` rows are refused before any is stored, as too many `items`.
    Table(std::string         file,
          std::string_view    contents,
          std::vector<Column> columns,
          std::size_t         most_rows = limits::table_rows,
          const char         *items     = "rows");

    /// Whether some header names all the required columns.
    static bool
    has_columns(std::string_view contents, const std::vector<Column> &columns);

    std::size_t
    n_rows() const
    {
      return lines.size();
    }

    /// Columns are counted as in the constructor's list. An absent one is empty.
    const std::string &
    text(const std::size_t row, const std::size_t column) const
    {
      static const std::string absent;
      return cells[column].empty() ? absent : cells[column][row];
    }

    double
    number(std::size_t row, std::size_t column) const;

    /// The file and the line.
    std::string
    place(std::size_t row) const;

    /// About columns and rows that are not used, and rows that may be no data.
    const std::vector<std::string> &
    warnings() const
    {
      return notes;
    }

    /// For a table of points: a warning if an unused column gathers the rows into groups that split
    /// one of those which the reader made, or else nothing. `begins_group` has a flag for each row.
    std::optional<std::string>
    doubt_about_groups(const std::vector<bool> &begins_group, const char *naming_column) const;

  private:
    class Reader;

    struct UnusedColumn
    {
      std::size_t position;
      std::string heading, latest{};
      /// For each row, whether it has a new value.
      std::vector<bool> changes{};
    };

    std::string         file;
    std::vector<Column> columns;
    /// By column and then row.
    std::vector<std::vector<std::string>> cells;
    std::vector<std::size_t>              lines;
    std::vector<std::string>              notes;
    std::vector<UnusedColumn>             unused;
  };
} // namespace arcwave::io
