#pragma once

#include "base/types.h"

#include <memory>
#include <vector>

namespace arcwave::internal
{
  /// The smallest size of at least n from a short list that FFTW transforms quickly. Few distinct
  /// sizes mean few plans, and few samplings of each arc.
  Index
  transform_size(Index n);

  /// Passes between values at the n Gauss-Chebyshev nodes and Chebyshev modes. An object holds
  /// scratch space, so each thread makes its own; the plans behind it are shared.
  class ChebyshevTransform
  {
  public:
    explicit ChebyshevTransform(Index n);

    /// The Gauss sums for the integrals of f T_m / sqrt(1 - t^2), for m below n_moments <= n.
    void
    moments(const Complex *values, Complex *result, Index n_moments);

    /// The n coefficients of the interpolating series.
    std::vector<Complex>
    interpolate(const Complex *values);

    /// The values of a series at the nodes. Terms beyond the n-th are left out.
    void
    sample(const Complex *coefficients, Index n_coefficients, Complex *values);

  private:
    struct Plan;

    Index                                      n;
    const Plan                                &plan;
    std::unique_ptr<Complex, void (*)(void *)> scratch;
  };

  /// The discrete Fourier transform with the kernel exp(-2 pi i j k / n), in place.
  void
  fourier_transform(std::vector<Complex> &values);
} // namespace arcwave::internal
