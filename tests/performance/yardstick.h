#pragma once

// Machines differ, so speed is stated as a ratio in one run.

#include <functional>
#include <string>

namespace arcwave::testing
{
  /// The least wall time of several calls.
  double
  best_seconds(int repeats, const std::function<void()> &function);

  /// LU(n): the time of zgetrf on all cores at size 4,000, times (n / 4000)^3.
  double
  lu_seconds(double n);

  /// Print a figure, and whether it meets its aim.
  void
  report_at_least(const std::string &name, double figure, double aim);
  void
  report_at_most(const std::string &name, double figure, double aim);
} // namespace arcwave::testing
