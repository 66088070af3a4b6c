#pragma once

// The names under which programs export the coordinates of a map.

#include <string>
#include <vector>

namespace arcwave::io
{
  using ColumnNames = std::vector<std::string>;

  /// The simplified names in a line, without quotes and units.
  ColumnNames
  to_column_names(std::string_view line);

  bool
  has_column(const ColumnNames &header, const std::string &name);

  /// The first of the candidates that the header has, or nothing.
  std::string
  first_column_of(const ColumnNames &header, const ColumnNames &candidates);

  // These return x, y, x, y, ..., or nothing.

  /// Of a table that has a trace to a row: its two ends, or any number of numbered points.
  ColumnNames
  row_coordinates(const ColumnNames &header);

  /// Of a table that has a point to a row.
  ColumnNames
  point_coordinates(const ColumnNames &header);
} // namespace arcwave::io
