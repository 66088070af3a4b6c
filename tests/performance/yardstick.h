#pragma once

// Machines differ, so speed is stated as a ratio to LAPACK in the same run.

#include "base/dense.h"
#include "base/lapack.h"

#include <chrono>
#include <functional>

/// The least wall time of several calls.
inline double
best_seconds(const int repeats, const std::function<void()> &function)
{
  double best = arcwave::internal::infinity;
  for (int repeat = 0; repeat < repeats; ++repeat)
    {
      const auto start = std::chrono::steady_clock::now();
      function();
      best = std::min(
        best, std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
    }
  return best;
}

/// LU(n): the time of zgetrf on all cores at size 4,000, times (n / 4000)^3.
inline double
lu_seconds(const double n)
{
  using namespace arcwave::internal;
  static const double at_4000 = [] {
    constexpr Index size = 4000;
    double          best = infinity;
    for (Index repeat = 0; repeat < 2; ++repeat)
      {
        Matrix           a = random_phases(size, size, repeat);
        std::vector<int> pivots(size);
        int              info = 0;
        best                  = std::min(best, best_seconds(1, [&] {
                          zgetrf_(Fortran(size), Fortran(size), a.data(), Fortran(size),
                                                   pivots.data(), &info);
                        }));
      }
    return best;
  }();
  return at_4000 * std::pow(n / 4000, 3);
}
