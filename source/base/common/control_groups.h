#pragma once

// The limits that Linux's control groups of version 1 or 2 set, as for a container or a batch job.
// Each is the least of the process's group and those above it, and is infinite if there is none.
// `root` is the folder that holds /proc and /sys.

#include <string>

namespace arcwave::common
{
  double
  control_group_bytes(const std::string &root = "");

  /// The quota of processor time, as a number of processors. It need not be whole.
  double
  control_group_processors(const std::string &root = "");
} // namespace arcwave::common
