#pragma once

#include <string>

namespace arcwave::common
{
  struct MemoryLimit
  {
    enum Source
    {
      machine,
      control_group,
      address_space_cap,
      data_cap
    };

    double bytes;
    Source source;
    /// So many ranks share it, and each has the bytes.
    std::size_t n_ranks = 1;

    /// That of the source, such as "ulimit -v".
    const char *
    name() const;

    /// "ulimit -v leaves 2.9 GiB", for a message.
    std::string
    text() const;
  };

  struct MemoryShortage
  {
    double needed_bytes;
    /// Whether that is the part of each of several ranks.
    bool        is_spread;
    MemoryLimit limit;

    /// "needs about 3.2 GiB of memory, and ulimit -v leaves 2.9 GiB", for a message.
    std::string
    text() const;
  };

  /// The least of the machine's memory, the limits of the control groups, and what the caps of the
  /// process leave after its libraries and threads. It does not fall as a problem takes memory.
  /// The first two are divided among `n_ranks`, or among those of a MemoryShare if they are more.
  MemoryLimit
  memory_limit(std::size_t n_ranks = 1);

  /// What `ulimit -v` and `ulimit -d` leave at this moment, which is infinite without them. Makes
  /// only system calls, so that it serves before main().
  MemoryLimit
  room_under_caps();

  /// The most memory that this process has held so far.
  double
  peak_bytes();
} // namespace arcwave::common
