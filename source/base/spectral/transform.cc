#include "base/spectral/transform.h"

#include "base/dense/matrix.h"
#include "base/parallel/cache.h"
#include "base/vectorized.h"

#include <fftw3.h>

#include <algorithm>
#include <new>

// The cosine transform is taken as one complex FFT of the reordered values (Makhoul, IEEE Trans.
// ASSP 28, 1980), because FFTW has SIMD code for complex transforms and none for real ones.

namespace arcwave::internal
{
  namespace
  {
    using Scratch = std::unique_ptr<Complex, void (*)(void *)>;

    /// Where the output starts in the scratch space: aligned as the input is.
    Index
    padded(const Index n)
    {
      return (n + 3) / 4 * 4;
    }

    Scratch
    allocate(const Index n)
    {
      Scratch scratch(reinterpret_cast<Complex *>(fftw_alloc_complex(2 * padded(n))), fftw_free);
      if (!scratch)
        throw std::bad_alloc();
      return scratch;
    }

    /// Transforms the first half of the scratch space into the second, which it returns.
    Complex *
    execute(fftw_plan plan, const Scratch &scratch, const Index n)
    {
      auto *data = reinterpret_cast<fftw_complex *>(scratch.get());
      fftw_execute_dft(plan, data, data + padded(n));
      return scratch.get() + padded(n);
    }

    /// The even values in order, and then the odd ones backwards.
    void
    fold(const Complex *values, Complex *__restrict folded, const Index n)
    {
      for (Index j = 0; j < n / 2; ++j)
        {
          copy_entry(values[2 * j], folded[j]);
          copy_entry(values[2 * j + 1], folded[n - 1 - j]);
        }
      if (n % 2 == 1)
        folded[n / 2] = values[n - 1];
    }

    /// From the FFT of n folded values.
    ARCWAVE_VECTORIZED void
    cosine_sums(const Complex *spectrum,
                const Complex *twiddles,
                const Index    n,
                Complex *__restrict result,
                const Index n_moments)
    {
      const double half_weight = pi / static_cast<double>(2 * n);
      if (n_moments > 0)
        result[0] = 2 * half_weight * spectrum[0];
      // Left to themselves, compilers take the two parts apart here, which doubles the time.
      using Parts [[gnu::vector_size(sizeof(Complex))]] = double;
      const auto parts                                  = [](const Complex &z) {
        Parts both;
        std::memcpy(&both, &z, sizeof(Complex));
        return both;
      };
      for (Index m = 1; m < n_moments; ++m)
        {
          const Parts twiddle    = half_weight * parts(twiddles[m]);
          const Parts difference = parts(spectrum[m]) - parts(spectrum[n - m]);
          const Parts moment     = twiddle[0] * (parts(spectrum[m]) + parts(spectrum[n - m])) +
                               twiddle[1] * (Parts{-1, 1} * Parts{difference[1], difference[0]});
          std::memcpy(static_cast<void *>(result + m), &moment, sizeof(Complex));
        }
    }

    /// The host program may plan too, on threads of its own. So FFTW is told to lock its planner
    /// when the library is loaded, before any of them can be at work.
    [[maybe_unused]] const bool planner_is_locked = (fftw_make_planner_thread_safe(), true);

    fftw_plan
    forward_plan(const Index n)
    {
      // Never destroyed, since the host program may have shut FFTW down by then.
      static const auto &cache = *new Cache<Index, fftw_plan>;
      return cache.get(n, [n] {
        const Scratch scratch = allocate(n);
        auto         *data    = reinterpret_cast<fftw_complex *>(scratch.get());
        return fftw_plan_dft_1d(static_cast<int>(n), data, data + padded(n), FFTW_FORWARD,
                                FFTW_ESTIMATE);
      });
    }
  } // namespace

  Index
  transform_size(const Index n)
  {
    Index step = 2;
    while (8 * step < n)
      step *= 2;
    return std::max<Index>((n + step - 1) / step, 1) * step;
  }

  struct ChebyshevTransform::Plan
  {
    fftw_plan fft;
    /// exp(-i pi m / 2n)
    std::vector<Complex> twiddles;

    static const Plan &
    of_size(const Index n)
    {
      static const Cache<Index, Plan> cache;
      return cache.get(n, [n] {
        Plan plan{forward_plan(n), std::vector<Complex>(n)};
        for (Index m = 0; m < n; ++m)
          plan.twiddles[m] =
            std::polar(1., -pi * static_cast<double>(m) / static_cast<double>(2 * n));
        return plan;
      });
    }
  };

  ChebyshevTransform::ChebyshevTransform(const Index n)
    : n(n)
    , plan(Plan::of_size(n))
    , scratch(allocate(n))
  {}

  void
  ChebyshevTransform::moments(const Complex *values, Complex *result, const Index n_moments)
  {
    fold(values, scratch.get(), n);
    cosine_sums(execute(plan.fft, scratch, n), plan.twiddles.data(), n, result, n_moments);
  }

  std::vector<Complex>
  ChebyshevTransform::interpolate(const Complex *values)
  {
    std::vector<Complex> series(n);
    moments(values, series.data(), n);
    for (Index m = 0; m < n; ++m)
      series[m] *= (m == 0 ? 1 : 2) / pi;
    return series;
  }

  void
  ChebyshevTransform::sample(const Complex *coefficients,
                             const Index    n_coefficients,
                             Complex       *values)
  {
    const auto coefficient = [&](const Index m) {
      return m < n_coefficients ? coefficients[m] : Complex();
    };
    Complex *in = scratch.get();
    in[0]       = coefficient(0);
    for (Index m = 1; m < n; ++m)
      in[m] = 0.5 * plan.twiddles[m] * (coefficient(m) + imaginary_unit * coefficient(n - m));
    const Complex *out = execute(plan.fft, scratch, n);
    for (Index j = 0; j < n; ++j)
      values[j] = out[j % 2 == 0 ? j / 2 : n - 1 - j / 2];
  }

  void
  fourier_transform(std::vector<Complex> &values)
  {
    const Index   n       = values.size();
    const Scratch scratch = allocate(n);
    std::copy(values.begin(), values.end(), scratch.get());
    std::copy_n(execute(forward_plan(n), scratch, n), n, values.begin());
  }
} // namespace arcwave::internal
