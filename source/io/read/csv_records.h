#pragma once

// The records and cells of a CSV file, which tables and signals share.

#include "io/text.h"

#include <array>

namespace arcwave::io::csv
{
  using Cells = std::vector<std::string>;

  /// Those that are less often part of a cell come first. ' ' stands for any run of blanks.
  constexpr std::array<char, 5> delimiters{{';', '\t', '|', ',', ' '}};

  /// Reads records as in RFC 4180.
  struct Cursor
  {
    std::string_view rest;
    char             delimiter   = ',';
    std::size_t      line        = 1;
    bool             open_quotes = false;

    /// Without the empty cells at its end, and cut after limits::table_columns + 1 cells.
    Cells
    next_record();

    /// The rest of the line as it is.
    std::string_view
    next_line();

    /// Whether the line begins with #.
    bool
    at_remark() const;

  private:
    char
    take();

    std::string
    quoted_text();
  };

  /// The cells of one line.
  Cells
  cells_of(std::string_view line, char delimiter);

  /// With either decimal mark.
  std::optional<double>
  number_in(std::string_view cell);

  /// The value of a 1 in the last place of a number, with or without its trailing zeros.
  double
  last_place(std::string_view number, bool count_zeros);

  /// Makes sure that the numbers of a file have one meaning.
  class DecimalMarks
  {
  public:
    void
    see(const std::string &cell, std::size_t line);

    /// Rejects both marks in one file, and a mark that may separate thousands.
    void
    check(const std::string &file, char delimiter) const;

  private:
    struct Use
    {
      char        mark;
      std::string example    = {};
      std::size_t line       = 0;
      bool        is_decimal = false;
    };

    std::array<Use, 2> uses{{{'.'}, {','}}};
  };
} // namespace arcwave::io::csv
