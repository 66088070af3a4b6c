#pragma once

// The names of columns, and their units.

#include "program/read/data_file.h"
#include "program/read/tables/records.h"

namespace arcwave::io
{
  /// "X0 [mm]", "x0_mm", "x0/mm" and "x0 in mm" all have the name x0 and the unit mm.
  struct Heading
  {
    explicit Heading(std::string_view cell);

    /// As in the file.
    std::string text;
    /// Simplified. A unit without brackets is still part of the `full_name`.
    std::string name, full_name;
    std::string unit;
  };

  using Headings = std::vector<Heading>;

  /// With the names that the `format` gives them. Between blanks, a unit in brackets belongs to the
  /// name before it.
  Headings
  to_headings(const Cells &cells, char delimiter, const FileFormat &format);

  /// The position of a column that a table does not have.
  constexpr std::size_t no_column = static_cast<std::size_t>(-1);

  /// The position of the first of the `names` that a heading has, spelling aside.
  std::size_t
  find_column(const Headings &headings, const std::vector<std::string> &names);

  /// A line without the #, % or // with which a remark begins.
  std::string_view
  without_remark_sign(std::string_view line);

  /// The unit in a cell that holds nothing else: a usual one, or anything in brackets.
  std::optional<std::string>
  unit_in(std::string_view cell);

  /// Nothing, unless it is a unit of time.
  std::optional<double>
  seconds_in(std::string_view unit);
} // namespace arcwave::io
