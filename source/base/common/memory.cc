#include "base/common/memory.h"

#include "base/common/control_groups.h"

#include <arcwave/resources.h>

#include <fcntl.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <fstream>
#include <iomanip>
#include <mutex>
#include <sstream>

namespace arcwave::common
{
  namespace
  {
    struct Cap
    {
      decltype(RLIMIT_AS) resource;
      /// The number in /proc/self/statm that counts against it.
      std::size_t         column;
      MemoryLimit::Source source;
    };

    constexpr std::array<Cap, 2> caps{
      {{RLIMIT_AS, 0, MemoryLimit::address_space_cap}, {RLIMIT_DATA, 5, MemoryLimit::data_cap}}};

    double
    page_bytes()
    {
      return static_cast<double>(sysconf(_SC_PAGE_SIZE));
    }

    double
    bytes_in_use(const Cap &cap)
    {
      std::array<char, 256> line{};
      if (const int file = open("/proc/self/statm", O_RDONLY | O_CLOEXEC); file >= 0)
        {
          [[maybe_unused]] const auto length = read(file, line.data(), line.size() - 1);
          close(file);
        }
      std::size_t n_pages = 0;
      const char *next    = line.data();
      for (std::size_t k = 0; k <= cap.column; ++k)
        next = std::from_chars(next, &line.back(), n_pages).ptr + 1;
      return static_cast<double>(n_pages) * page_bytes();
    }

    /// `in_use(k)` gives the bytes that count against cap k.
    template <typename InUse>
    MemoryLimit
    tightest_cap(const InUse &in_use)
    {
      MemoryLimit least{HUGE_VAL, MemoryLimit::machine};
      for (std::size_t k = 0; k < caps.size(); ++k)
        if (rlimit set{}; getrlimit(caps[k].resource, &set) == 0 && set.rlim_cur != RLIM_INFINITY)
          if (const double room = static_cast<double>(set.rlim_cur) - in_use(k); room < least.bytes)
            least = {std::max(room, 0.), caps[k].source};
      return least;
    }

    /// What a problem has taken and the allocator keeps is there for the next one too. So only the
    /// least use that has been seen is lost to it.
    double
    least_bytes_in_use(const std::size_t cap)
    {
      static std::mutex                      mutex;
      static std::array<double, caps.size()> least{{HUGE_VAL, HUGE_VAL}};
      const std::lock_guard                  lock(mutex);
      return least[cap] = std::min(least[cap], bytes_in_use(caps[cap]));
    }
  } // namespace

  const char *
  MemoryLimit::name() const
  {
    return std::array{"the machine", "the control group", "ulimit -v", "ulimit -d"}[source];
  }

  std::string
  MemoryLimit::text() const
  {
    std::ostringstream words;
    words << name() << " leaves " << std::fixed << std::setprecision(bytes < 0x1p30 ? 2 : 1)
          << bytes / 0x1p30 << " GiB";
    if (n_ranks > 1)
      words << " for each of its " << n_ranks << " ranks";
    return words.str();
  }

  std::string
  MemoryShortage::text() const
  {
    const double       steps_in_a_gibibyte = needed_bytes < 0x1p30 ? 100 : 10;
    std::ostringstream words;
    words << "needs about "
          << std::ceil(steps_in_a_gibibyte * needed_bytes / 0x1p30) / steps_in_a_gibibyte
          << " GiB of memory" << (is_spread ? " on each rank" : "") << ", and " << limit.text();
    return words.str();
  }

  MemoryLimit
  memory_limit(const std::size_t n_ranks)
  {
    static const double machine = static_cast<double>(sysconf(_SC_PHYS_PAGES)) * page_bytes(),
                        group   = control_group_bytes();
    const auto        n_sharing = std::max<std::size_t>(n_ranks, MemoryShare::n_sharing_ranks());
    const MemoryLimit share{std::min(machine, group) / static_cast<double>(n_sharing),
                            group < machine ? MemoryLimit::control_group : MemoryLimit::machine,
                            n_sharing};
    const MemoryLimit cap = tightest_cap(least_bytes_in_use);
    return cap.bytes < share.bytes ? cap : share;
  }

  MemoryLimit
  room_under_caps()
  {
    return tightest_cap([](const std::size_t cap) { return bytes_in_use(caps[cap]); });
  }

  double
  peak_bytes()
  {
    // getrusage() would count the process that started this one.
    std::ifstream status("/proc/self/status");
    double        kibibytes = 0;
    for (std::string word; status >> word;)
      if (word == "VmHWM:")
        status >> kibibytes;
    return 1024 * kibibytes;
  }
} // namespace arcwave::common
