#pragma once

#include "program/read/tables/table.h"

namespace arcwave::io
{
  /// Where a table or an oscilloscope's export has its samples, and what it says about them.
  struct SignalLayout
  {
    /// Keeps the reference.
    explicit SignalLayout(const DataFile &file);

    struct Column
    {
      std::size_t position;
      /// As in the file, or else the column's number, from 1.
      std::string heading;
      std::string unit{};
    };

    Table table;
    /// Of times, or of the samples' numbers.
    std::optional<Column> time;
    /// Whether its heading says that it counts the samples.
    bool                counts_samples = false;
    std::vector<Column> channels;
    /// The unit of the times, if the file states it.
    std::string time_unit;
  };
} // namespace arcwave::io
