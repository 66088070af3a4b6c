#pragma once

// The records and cells of a CSV file.

#include "program/text.h"

namespace arcwave::io
{
  /// Views of a file's text, trimmed and without the quotes round them.
  using Cells = std::vector<std::string_view>;

  /// Those that are less often part of a cell come first. ' ' stands for any run of blanks.
  constexpr std::string_view delimiters = ";\t|, ";

  /// Reads records as in RFC 4180.
  struct RecordCursor
  {
    std::string_view rest;
    std::size_t      line            = 1;
    bool             has_open_quotes = false;

    /// The line that begins here.
    std::string_view
    peek() const
    {
      return rest.substr(0, rest.find('\n'));
    }

    void
    skip_line();

    /// Without the empty cells at its end.
    Cells
    next_record(char delimiter);
  };

  /// The cells of one line.
  Cells
  cells_of(std::string_view line, char delimiter);

  /// The first of the `delimiters` that a line has outside quotes.
  char
  delimiter_of(std::string_view line);

  /// A cell's text, in which a doubled quotation mark stands for one.
  std::string
  text_of(std::string_view cell);

  /// With either decimal mark.
  std::optional<double>
  number_in(std::string_view cell);

  /// Whether a spreadsheet wrote this in place of a value, as #REF! or #N/A, in any language.
  bool
  is_error_mark(std::string_view cell);

  /// Whether it is empty, NaN or NA, as what fills a short row of a matrix.
  bool
  is_padding(std::string_view cell);

  /// The value of a 1 in the last place of a number, with or without its trailing zeros.
  double
  last_place(std::string_view number, bool count_zeros);
} // namespace arcwave::io
