#include "base/parallel/threads.h"

#include <arcwave/resources.h>

#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>
#include <tbb/task_group.h>

#include <algorithm>
#include <atomic>
#include <utility>

namespace arcwave::internal
{
  Index
  n_threads()
  {
    return thread_limit();
  }

  void
  parallel_for(const Index n, const std::function<void(Index)> &body)
  {
    // Small inner loops are too many to wait for the lock of that limit.
    thread_local bool is_in_loop = false;
    if (n == 0 || (n == 1 && is_in_loop))
      return n == 0 ? void() : body(0);

    const BlasThreadLimit serial_blas(1);
    std::atomic<Index>    next{0};
    const auto            work = [&](Index /*worker*/) {
      const bool before = std::exchange(is_in_loop, true);
      for (Index i = next++; i < n; i = next++)
        try
          {
            body(i);
          }
        catch (...)
          {
            next       = n;
            is_in_loop = before;
            throw;
          }
      is_in_loop = before;
    };
    const Index n_workers = n > 1 ? std::min(n, n_threads()) : n;
    if (n_workers <= 1)
      return work(0);

    // Isolated, so that an error elsewhere cannot cancel half of this loop in silence, and a
    // waiting thread takes up no foreign task while its caller holds a lock.
    tbb::task_group_context context(tbb::task_group_context::isolated);
    tbb::this_task_arena::isolate([&] { tbb::parallel_for(Index(0), n_workers, work, context); });
  }

  void
  parallel_for_ranges(const Index                              n,
                      const Index                              grain,
                      const std::function<void(Index, Index)> &body)
  {
    parallel_for((n + grain - 1) / grain,
                 [&](const Index i) { body(i * grain, std::min(n, (i + 1) * grain)); });
  }

  namespace
  {
    template <typename Number>
    void
    accumulate(const Index                                          n,
               const BasicView<Number>                              total,
               const std::function<void(Index, BasicView<Number>)> &body)
    {
      if (n <= 1)
        return parallel_for(n, [&](const Index i) { body(i, total); });
      const Index                      n_parts = std::min(n, n_threads());
      std::vector<BasicMatrix<Number>> sums(n_parts);
      parallel_for(n_parts, [&](const Index part) {
        if (part > 0)
          sums[part] = BasicMatrix<Number>(total.n_rows, total.n_columns);
        // Runs of neighbours share their vectors in the cache; dealing the runs evens out the work.
        const Index run = std::max<Index>(1, n / (64 * n_parts));
        for (Index first = part * run; first < n; first += n_parts * run)
          for (Index i = first; i < std::min(n, first + run); ++i)
            body(i, part > 0 ? sums[part].view() : total);
      });
      for (Index part = 1; part < n_parts; ++part)
        for (Index j = 0; j < total.n_columns; ++j)
          std::transform(total.column(j), total.column(j) + total.n_rows,
                         sums[part].view().column(j), total.column(j), std::plus<>());
    }
  } // namespace

  void
  parallel_accumulate(const Index n, const View total, const std::function<void(Index, View)> &body)
  {
    accumulate(n, total, body);
  }

  void
  parallel_accumulate(const Index                                          n,
                      const BasicView<double>                              total,
                      const std::function<void(Index, BasicView<double>)> &body)
  {
    accumulate(n, total, body);
  }
} // namespace arcwave::internal
