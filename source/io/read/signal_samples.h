#pragma once

#include "io/read/signal_layout.h"

namespace arcwave::io
{
  /// One channel of a signal's file, with its times in the file's own unit.
  struct SignalSamples
  {
    SignalSamples(const std::string &file, const SignalLayout &layout, std::size_t channel);

    std::vector<double> values;
    double              start = 0, step = 1;
    /// Whether the file has nothing but the samples' numbers, which then stand for the times.
    bool lacks_times = false;
    /// Whether the times come from the instrument's settings, and whether they were rounded.
    bool has_stated_times = false, has_rounded_times = false;

    std::vector<std::string> warnings;
  };
} // namespace arcwave::io
