#pragma once

#include "program/read/signals/signal_layout.h"

namespace arcwave::io
{
  /// One channel of a signal's file, with its times in the file's own unit.
  struct SignalSamples
  {
    SignalSamples(SignalLayout &layout, std::size_t channel);

    std::vector<double> values;
    double              start = 0, step = 1;
    /// Whether the file has nothing but the samples' numbers, which then stand for the times.
    bool lacks_times = false;
    /// Whether the times come from the instrument's settings, and whether they were rounded.
    bool has_stated_times = false, has_rounded_times = false;

    /// The line of the first sample.
    std::size_t              first_line = 0;
    std::vector<std::string> warnings, remarks;
  };
} // namespace arcwave::io
