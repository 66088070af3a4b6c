#pragma once

#include <string>

namespace arcwave::common
{
  struct MemoryLimit
  {
    double bytes;
    /// What sets the limit, such as "ulimit -v".
    const char *name;

    /// "ulimit -v leaves 2.9 GiB", for a message.
    std::string
    text() const;
  };

  /// The least of the machine's memory, the limits of the control groups, and what the caps of the
  /// process leave after its libraries and threads. It does not fall as a problem takes memory.
  MemoryLimit
  memory_limit();

  /// What `ulimit -v` and `ulimit -d` leave at this moment, which is infinite without them. Makes
  /// only system calls, so that it serves before main() and in a signal handler.
  MemoryLimit
  room_under_caps();

  /// The most memory that this process has held so far.
  double
  peak_bytes();

  /// The least limit of the process's control group and those above it, in version 1 or 2. `root`
  /// is the folder that holds /proc and /sys.
  double
  control_group_bytes(const std::string &root = "");
} // namespace arcwave::common
