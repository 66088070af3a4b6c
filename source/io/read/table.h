#pragma once

#include "io/text.h"

namespace arcwave::io
{
  /// A CSV file as spreadsheets and people save it. The delimiter and the decimal mark are found
  /// from the contents, and the columns by their names.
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
    Table(std::string file, std::string_view contents, std::vector<Column> columns);

    std::size_t
    n_rows() const
    {
      return rows.size();
    }

    /// Columns are counted as in the constructor's list. An absent one is empty.
    const std::string &
    text(const std::size_t row, const std::size_t column) const
    {
      return rows[row].cells[column];
    }

    double
    number(std::size_t row, std::size_t column) const;

    /// The file and the line.
    std::string
    place(std::size_t row) const;

    /// About columns that are not used.
    const std::vector<std::string> &
    warnings() const
    {
      return notes;
    }

  private:
    struct Row
    {
      std::size_t              line;
      std::vector<std::string> cells;
    };

    /// The position of each column in the header, or its size if the column is absent.
    std::vector<std::size_t>
    match_header(const std::vector<std::string> &header);

    void
    check_decimal_marks(char delimiter) const;

    std::string              file;
    std::vector<Column>      columns;
    std::vector<Row>         rows;
    std::vector<std::string> notes;
  };
} // namespace arcwave::io
