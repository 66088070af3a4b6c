#pragma once

#include "io/read/csv_headings.h"

namespace arcwave::io
{
  /// Where a table or an oscilloscope's export has its samples, and what it says about them.
  struct SignalLayout
  {
    SignalLayout(const std::string &file, std::string_view contents);

    struct Column
    {
      std::size_t position;
      /// As in the file, or else the column's number, from 1.
      std::string heading;
      std::string unit{};
    };

    /// Of times, or of the samples' numbers.
    std::optional<Column> time;
    /// Whether its heading says that it counts the samples.
    bool                counts_samples = false;
    std::vector<Column> channels;

    /// From the instrument's settings.
    std::optional<double> start, increment;
    std::string           time_unit;

    csv::Cursor first_sample;
    /// The line of the headings, which may come again below.
    csv::Cells header;
  };
} // namespace arcwave::io
