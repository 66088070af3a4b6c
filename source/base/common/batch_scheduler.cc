#include "base/common/batch_scheduler.h"

#include "base/common/memory.h"

#include <algorithm>
#include <utility>

namespace arcwave::common
{
  namespace
  {
    /// Another frequency may be refined further than the first was.
    constexpr double side_by_side_share_of_memory = 0.25;

    /// Threads wait for each other at the end of a round, and only then is there progress to show.
    constexpr double round_seconds              = 0.2;
    constexpr double most_problems_for_a_thread = 32;
  } // namespace

  BatchScheduler::BatchScheduler(const std::size_t n_threads, const std::size_t n_processes)
    : n_threads(n_threads)
    , n_processes(n_processes)
  {}

  std::size_t
  BatchScheduler::begin_round()
  {
    const auto   now     = std::chrono::steady_clock::now();
    const double seconds = std::chrono::duration<double>(now - std::exchange(begin, now)).count();
    if (n_problems == 0 || n_threads == 1)
      return n_problems = 1;
    if (n_problems == 1)
      bytes_of_one = peak_bytes();
    if (bytes_of_one * static_cast<double>(n_threads) >
        side_by_side_share_of_memory * memory_limit(n_processes).bytes)
      return n_problems = 1;
    const double for_each_thread =
      round_seconds / seconds * static_cast<double>(n_problems) / static_cast<double>(n_threads);
    return n_problems = n_threads * static_cast<std::size_t>(
                                      std::clamp(for_each_thread, 1., most_problems_for_a_thread));
  }
} // namespace arcwave::common
