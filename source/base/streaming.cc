#include "base/streaming.h"

#include <array>

// clang-format off
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "base/streaming.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>
// clang-format on

HWY_BEFORE_NAMESPACE();

namespace arcwave::internal::HWY_NAMESPACE
{
  namespace hn  = hwy::HWY_NAMESPACE;
  using Doubles = hn::CappedTag<double, 8>;

  HWY_INLINE hn::Vec<Doubles>
             load(const double *values)
  {
    return hn::LoadU(Doubles(), values);
  }

  HWY_INLINE hn::Vec<Doubles>
             load(const float *values)
  {
    return hn::PromoteTo(Doubles(), hn::LoadU(hn::Rebind<float, Doubles>(), values));
  }

  /// A column is taken as plain real numbers, so that nothing is shuffled between lanes: it is
  /// scaled by the real and by the imaginary part of x into two sums, and multiplied with two
  /// arrangements of the other x to give a real and an imaginary part.
  template <typename Real, bool forward, bool backward>
  void
  stream(const BasicView<const std::complex<Real>> a, const StreamedVectors &v)
  {
    constexpr Index                           strip = 512;
    const Doubles                             d;
    alignas(64) std::array<double, 2 * strip> times_real, times_imaginary, for_real, for_imaginary;
    for (Index first = 0; first < a.n_rows; first += strip)
      {
        const Index n = 2 * std::min(strip, a.n_rows - first);
        for (Index i = 0; forward && i < n; ++i)
          times_real[i] = times_imaginary[i] = 0;
        for (Index i = 0; backward && i < n / 2; ++i)
          {
            for_real[2 * i] = for_imaginary[2 * i + 1] = v.x_rows[first + i].real();
            for_imaginary[2 * i]                       = v.x_rows[first + i].imag();
            for_real[2 * i + 1]                        = -v.x_rows[first + i].imag();
          }

        for (Index j = 0; j < a.n_columns; ++j)
          {
            const auto   *column    = reinterpret_cast<const Real *>(a.column(j) + first);
            const Complex x         = forward ? v.x_columns[j] : 0;
            auto          real      = hn::Zero(d);
            auto          imaginary = hn::Zero(d);
            Index         i         = 0;
            for (; i + hn::Lanes(d) <= n; i += hn::Lanes(d))
              {
                const auto entries = load(column + i);
                if constexpr (forward)
                  {
                    hn::Store(hn::MulAdd(entries, hn::Set(d, x.real()), load(&times_real[i])), d,
                              &times_real[i]);
                    hn::Store(hn::MulAdd(entries, hn::Set(d, x.imag()), load(&times_imaginary[i])),
                              d, &times_imaginary[i]);
                  }
                if constexpr (backward)
                  {
                    real      = hn::MulAdd(entries, load(&for_real[i]), real);
                    imaginary = hn::MulAdd(entries, load(&for_imaginary[i]), imaginary);
                  }
              }
            Complex sum = backward ? Complex(hn::GetLane(hn::SumOfLanes(d, real)),
                                             hn::GetLane(hn::SumOfLanes(d, imaginary))) :
                                     0;
            for (; i < n; i += 2)
              {
                const Complex entry(column[i], column[i + 1]);
                if constexpr (forward)
                  {
                    times_real[i] += entry.real() * x.real() - entry.imag() * x.imag();
                    times_real[i + 1] += entry.real() * x.imag() + entry.imag() * x.real();
                  }
                if constexpr (backward)
                  sum += entry * v.x_rows[first + i / 2];
              }
            if constexpr (backward)
              v.y_columns[j] += v.alpha * sum;
          }

        for (Index i = 0; forward && i < n / 2; ++i)
          v.y_rows[first + i] += v.alpha * Complex(times_real[2 * i] - times_imaginary[2 * i + 1],
                                                   times_real[2 * i + 1] + times_imaginary[2 * i]);
      }
  }

  template <typename Real>
  void
  stream(const BasicView<const std::complex<Real>> a, const StreamedVectors &v)
  {
    if (v.y_rows != nullptr && v.y_columns != nullptr)
      stream<Real, true, true>(a, v);
    else if (v.y_rows != nullptr)
      stream<Real, true, false>(a, v);
    else
      stream<Real, false, true>(a, v);
  }

  void
  stream_double(const ConstView a, const StreamedVectors &v)
  {
    stream<double>(a, v);
  }

  void
  stream_single(const BasicView<const Single> a, const StreamedVectors &v)
  {
    stream<float>(a, v);
  }
} // namespace arcwave::internal::HWY_NAMESPACE

HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace arcwave::internal
{
  HWY_EXPORT(stream_double);
  HWY_EXPORT(stream_single);

  void
  stream_product(const ConstView a, const StreamedVectors &vectors)
  {
    if (a.n_rows > 0 && a.n_columns > 0)
      HWY_DYNAMIC_DISPATCH(stream_double)(a, vectors);
  }

  void
  stream_product(const BasicView<const Single> a, const StreamedVectors &vectors)
  {
    if (a.n_rows > 0 && a.n_columns > 0)
      HWY_DYNAMIC_DISPATCH(stream_single)(a, vectors);
  }
} // namespace arcwave::internal
#endif
