#pragma once

#include "program/read/tables/headings.h"

#include <functional>

namespace arcwave::io
{
  /// Whether these are the columns that a reader needs.
  using HeaderTest = std::function<bool(const Headings &)>;

  /// What a table has above its rows.
  struct TableHead
  {
    /// The header is the last line above the data that passes the test. Without one, the rows begin
    /// at the first line that begins with a number.
    TableHead(const DataFile &file, const HeaderTest &is_header);

    struct Title
    {
      std::string_view text;
      std::size_t      line;
    };

    /// The lines above the header, or above the rows if there is none.
    std::vector<Title> titles;
    /// Empty without a header. They include the units of a row below it.
    Headings headings;
    /// Zero if the headings are not in the file.
    std::size_t  header_line = 0;
    RecordCursor rows;
    /// That of the rows.
    char delimiter = ',';
    /// The cells of the first row that no # begins.
    Cells plain_row;
  };

  /// Whether a cell holds a number or a line in well-known text, or has lost such a value.
  bool
  holds_data(std::string_view cell);
} // namespace arcwave::io
