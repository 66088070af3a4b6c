#pragma once

// The names of columns, and their units.

#include "io/read/csv_records.h"

namespace arcwave::io::csv
{
  /// "X0 [mm]", "x0_mm", "x0/mm" and "x0 in mm" all have the name x0 and the unit mm.
  struct Heading
  {
    explicit Heading(std::string_view cell);

    /// Simplified. A unit without brackets is still part of the `full_name`.
    std::string name, full_name;
    std::string unit;
  };

  /// The cells of a header. Between blanks, a unit in brackets belongs to the name before it.
  Cells
  headings_of(std::string_view record, char delimiter);

  /// A header without the #, % or // of a remark before it, and without a label like "columns:".
  std::string_view
  without_remark_sign(std::string_view line);

  /// The unit in a cell that holds nothing else: a usual one, or anything in brackets.
  std::optional<std::string>
  unit_in(std::string_view cell);

  /// Nothing, unless it is a unit of time.
  std::optional<double>
  seconds_in(std::string_view unit);
} // namespace arcwave::io::csv
