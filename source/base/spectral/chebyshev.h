#pragma once

#include "base/types.h"

#include <functional>
#include <vector>

namespace arcwave::internal
{
  /// The coefficients of a series in the Chebyshev polynomials T_0, T_1, ...
  using Series = std::vector<Complex>;

  /// The n Gauss-Chebyshev nodes t_j = cos(theta_j), theta_j = (j + 1/2) pi / n. They run from near
  /// +1 down to near -1, and each has the weight pi / n.
  struct ChebyshevNodes
  {
    std::vector<double> t;
    std::vector<double> sine;

    /// Computed once for each n.
    static const ChebyshevNodes &
    of_size(Index n);
  };

  Complex
  evaluate(const Series &series, double t);

  /// Much quicker than one point at a time, whose steps must wait for each other.
  std::vector<Complex>
  evaluate(const Series &series, const std::vector<double> &t);

  Series
  derivative(const Series &series);

  /// The series in s of (f(s) - f(t)) / (s - t), which keeps its digits as s approaches t.
  Series
  divided_difference(const Series &series, double t);

  /// The series in s of f(anchor + advance(s)) - f(anchor), where `advance` is linear. It keeps its
  /// digits however small the advance is, and ends where they do.
  Series
  chords_from(const Series &series, double anchor, const std::function<double(double)> &advance);
} // namespace arcwave::internal
