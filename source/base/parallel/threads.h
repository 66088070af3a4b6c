#pragma once

#include "base/dense/matrix.h"

#include <functional>

namespace arcwave::internal
{
  /// The number of threads that the host program allows TBB.
  Index
  n_threads();

  /// Calls `body(i)` for every i below n on all threads. Indices are handed out in order, so costly
  /// ones should come first. OpenBLAS keeps to the calling thread meanwhile, since its own pool
  /// would fight TBB's for the cores.
  void
  parallel_for(Index n, const std::function<void(Index)> &body);

  /// The same for ranges [begin, end) of at most `grain` indices.
  void
  parallel_for_ranges(Index n, Index grain, const std::function<void(Index, Index)> &body);

  /// Calls `body(i, sum)` for every i below n, where the bodies add to any part of `sum`, and adds
  /// all of that to `total`. For a given number of threads the result is the same in every run.
  void
  parallel_accumulate(Index n, View total, const std::function<void(Index, View)> &body);

  void
  parallel_accumulate(Index                                                n,
                      BasicView<double>                                    total,
                      const std::function<void(Index, BasicView<double>)> &body);
} // namespace arcwave::internal
