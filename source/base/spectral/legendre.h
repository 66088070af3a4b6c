#pragma once

#include "base/types.h"

#include <vector>

namespace arcwave::internal
{
  /// The Gauss-Legendre rule on [-1, 1].
  struct GaussRule
  {
    std::vector<double> t, weights;
    /// Product quadrature for a logarithm: for polynomials f of degree below the size, the
    /// integral of f(t) log((1 + t) / 2) is the sum of weights[j] f(t[j]) times that logarithm
    /// plus log_corrections[j].
    std::vector<double> log_corrections;

    /// Computed once for each n.
    static const GaussRule &
    of_size(Index n);
  };

  /// Writes the Legendre polynomials P_0(t) to P_{n-1}(t).
  void
  legendre_polynomials(double t, Index n, double *values);
} // namespace arcwave::internal
