#pragma once

#include "program/run/command_line.h"
#include "program/run/ranks.h"
#include "program/run/terminal.h"

namespace arcwave::app
{
  /// Reads the problem, solves it and writes the results. Whatever goes wrong on one rank is thrown
  /// on all.
  void
  run(const Job &job, const Ranks &ranks, Terminal &terminal);
} // namespace arcwave::app
