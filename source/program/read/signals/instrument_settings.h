#pragma once

#include "program/read/tables/table.h"

namespace arcwave::io
{
  /// What an oscilloscope writes above or beside its samples.
  class InstrumentSettings
  {
  public:
    /// Keeps the reference.
    explicit InstrumentSettings(const Table &table);

    // These are in seconds. Settings that contradict each other are refused.

    /// The time between two samples.
    std::optional<double>
    increment() const;

    /// The time of the sample with the number 0.
    double
    start() const;

    std::string
    time_unit() const;

  private:
    struct Setting
    {
      std::string name, value;
      std::size_t line;
    };

    void
    add(const Cells &cells, const Cells &below, std::size_t line);

    /// The time that the settings with one of the `names` give, or those with one of the `rates`.
    std::optional<double>
    time(std::string_view names, std::string_view rates = {}) const;

    const DataFile      &file;
    std::vector<Setting> settings;
  };
} // namespace arcwave::io
