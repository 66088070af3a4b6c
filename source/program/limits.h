#pragma once

#include "base/common/limits.h"

/// The largest input that the program takes. doc/accuracy.md lists these.
namespace arcwave::io::limits
{
  constexpr std::size_t file_bytes       = std::size_t(256) << 20;
  constexpr std::size_t arcs             = common::most_arcs;
  constexpr std::size_t list_length      = 1'000'000;
  constexpr std::size_t loads            = 100'000;
  constexpr std::size_t frequencies      = 100'000;
  constexpr std::size_t field_resolution = 4096;
  constexpr std::size_t matrix_angles    = 2048;
  constexpr std::size_t array_elements   = common::most_array_elements;
  constexpr std::size_t film_frames      = 2000;
  constexpr std::size_t pictures         = 1000;
  constexpr std::size_t degree           = common::highest_degree;
  constexpr std::size_t element_degree   = 10;
  constexpr std::size_t body_unknowns    = 10'000'000;
  /// Rows of a CSV file, which is about as many as `file_bytes` holds.
  constexpr std::size_t table_rows = 10'000'000;
  /// Characters of a formula that stands for a number. muParser takes little more.
  constexpr std::size_t formula_length = 10'000;
  /// Fields of a CSV file in all, and of its header, which is as wide as a spreadsheet.
  constexpr std::size_t table_cells = 50'000'000, table_columns = 16'384;
  /// Lines in which the header of a CSV file is looked for.
  constexpr std::size_t title_lines = 200;
  /// Grid points in all frames of a film together.
  constexpr double film_values = 5e7;
  /// Complex numbers in all results together.
  constexpr double result_values = 5e7;
} // namespace arcwave::io::limits
