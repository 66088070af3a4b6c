#pragma once

#include <unistd.h>

#include <algorithm>
#include <cstddef>
#include <fstream>

namespace arcwave::common
{
  constexpr std::size_t most_arcs      = 2'000'000;
  constexpr std::size_t highest_degree = 4096;

  /// The memory of the machine, or of the control group if that is less.
  inline double
  machine_bytes()
  {
    double bytes =
      static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGE_SIZE));
    for (const char *path :
         {"/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"})
      if (double limit = 0; std::ifstream(path) >> limit)
        bytes = std::min(bytes, limit);
    return bytes;
  }
} // namespace arcwave::common
