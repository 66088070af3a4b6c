#pragma once

#include "io/read/csv_headings.h"

#include <map>

namespace arcwave::io
{
  /// The first lines of a signal's file that are not empty, far enough to pass its titles.
  struct SignalLines
  {
    explicit SignalLines(std::string_view contents);

    struct Line
    {
      csv::Cursor      start;
      std::string_view text;
      bool             is_remark;
      csv::Cells       cells{};

      std::string
      cell(const std::size_t position) const
      {
        return position < cells.size() ? cells[position] : "";
      }

      bool
      has_number(const std::size_t position) const
      {
        return csv::number_in(cell(position)).has_value();
      }
    };

    /// The first of an instrument's settings that has one of the `names`, which blanks separate.
    std::optional<std::string>
    setting(std::string_view names) const;

    /// The same as a number, in seconds if a unit follows it.
    std::optional<double>
    time_setting(std::string_view names) const;

    /// In samples a second.
    std::optional<double>
    rate_setting(std::string_view names) const;

    std::vector<Line> lines;
    /// Of the numbers in most of the later lines. None if there are no numbers.
    std::vector<std::size_t> positions;

  private:
    std::map<std::string, std::string> settings;
  };
} // namespace arcwave::io
