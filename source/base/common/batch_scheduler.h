#pragma once

#include <chrono>
#include <cstddef>

namespace arcwave::common
{
  /// Cuts a sweep into rounds. A small problem keeps only one thread busy, so the problems of a
  /// round are solved side by side, as long as the memory does. The heaviest must come first, since
  /// it is solved alone and shows what one takes.
  class BatchScheduler
  {
  public:
    /// `n_processes` share the machine's memory.
    BatchScheduler(std::size_t n_threads, std::size_t n_processes);

    /// The number of problems for the round that begins now. If several, they may run side by side.
    std::size_t
    begin_round();

  private:
    std::size_t                           n_threads, n_processes;
    std::size_t                           n_problems   = 0;
    double                                bytes_of_one = 0;
    std::chrono::steady_clock::time_point begin;
  };
} // namespace arcwave::common
