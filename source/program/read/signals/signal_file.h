#pragma once

#include "program/read/problem/problem.h"

namespace arcwave::io
{
  /// `Signal file` with the entries that go with it. What is chosen becomes the problem's remarks.
  Signal
  read_signal_file(const Entries &entries, Problem &problem);
} // namespace arcwave::io
