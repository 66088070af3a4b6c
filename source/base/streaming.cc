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

  constexpr Index strip = 512;

  /// A column is taken as plain real numbers, so that nothing is shuffled between lanes: it is
  /// scaled by the real and by the imaginary part of x into two sums, and multiplied with two
  /// arrangements of the other x to give a real and an imaginary part.
  struct alignas(64) Strip
  {
    std::array<double, 2 * strip> times_real, times_imaginary, for_real, for_imaginary;
  };

  /// `width` columns from j on share each load and store of the strip's sums.
  template <Index width, bool forward, bool backward, typename Real>
  HWY_INLINE void
  stream_columns(const BasicView<const std::complex<Real>> a,
                 const Index                               j,
                 const StreamedVectors                    &v,
                 Strip                                    &s)
  {
    const Doubles    d;
    const Index      n = 2 * a.n_rows;
    const Real      *columns[width];
    Complex          x[width];
    hn::Vec<Doubles> real[width], imaginary[width];
    for (Index k = 0; k < width; ++k)
      {
        columns[k] = reinterpret_cast<const Real *>(a.column(j + k));
        x[k]       = forward ? v.x_columns[j + k] : 0;
        real[k] = imaginary[k] = hn::Zero(d);
      }

    Index i = 0;
    for (; i + hn::Lanes(d) <= n; i += hn::Lanes(d))
      {
        auto by_real      = forward ? load(&s.times_real[i]) : hn::Zero(d);
        auto by_imaginary = forward ? load(&s.times_imaginary[i]) : hn::Zero(d);
#pragma GCC unroll 4
        for (Index k = 0; k < width; ++k)
          {
            // Columns are too short for the hardware to foresee the next ones.
            __builtin_prefetch(columns[k] + i + 2 * width * a.stride);
            const auto entries = load(columns[k] + i);
            if constexpr (forward)
              {
                by_real      = hn::MulAdd(entries, hn::Set(d, x[k].real()), by_real);
                by_imaginary = hn::MulAdd(entries, hn::Set(d, x[k].imag()), by_imaginary);
              }
            if constexpr (backward)
              {
                real[k]      = hn::MulAdd(entries, load(&s.for_real[i]), real[k]);
                imaginary[k] = hn::MulAdd(entries, load(&s.for_imaginary[i]), imaginary[k]);
              }
          }
        if constexpr (forward)
          {
            hn::Store(by_real, d, &s.times_real[i]);
            hn::Store(by_imaginary, d, &s.times_imaginary[i]);
          }
      }

    for (Index k = 0; k < width; ++k)
      {
        Complex sum = backward ? Complex(hn::GetLane(hn::SumOfLanes(d, real[k])),
                                         hn::GetLane(hn::SumOfLanes(d, imaginary[k]))) :
                                 0;
        for (Index rest = i; rest < n; ++rest)
          {
            const double entry = columns[k][rest];
            if constexpr (forward)
              {
                s.times_real[rest] += entry * x[k].real();
                s.times_imaginary[rest] += entry * x[k].imag();
              }
            if constexpr (backward)
              sum += entry * Complex(s.for_real[rest], s.for_imaginary[rest]);
          }
        if constexpr (backward)
          v.y_columns[j + k] += v.alpha * sum;
      }
  }

  template <typename Real, bool forward, bool backward>
  void
  stream(const BasicView<const std::complex<Real>> a, const StreamedVectors &v)
  {
    Strip s;
    for (Index first = 0; first < a.n_rows; first += strip)
      {
        const Index n = std::min(strip, a.n_rows - first);
        for (Index i = 0; forward && i < 2 * n; ++i)
          s.times_real[i] = s.times_imaginary[i] = 0;
        for (Index i = 0; backward && i < n; ++i)
          {
            s.for_real[2 * i] = s.for_imaginary[2 * i + 1] = v.x_rows[first + i].real();
            s.for_imaginary[2 * i]                         = v.x_rows[first + i].imag();
            s.for_real[2 * i + 1]                          = -v.x_rows[first + i].imag();
          }

        Index j = 0;
        for (; j + 4 <= a.n_columns; j += 4)
          stream_columns<4, forward, backward>(a.rows(first, n), j, v, s);
        for (; j < a.n_columns; ++j)
          stream_columns<1, forward, backward>(a.rows(first, n), j, v, s);

        for (Index i = 0; forward && i < n; ++i)
          v.y_rows[first + i] +=
            v.alpha * Complex(s.times_real[2 * i] - s.times_imaginary[2 * i + 1],
                              s.times_real[2 * i + 1] + s.times_imaginary[2 * i]);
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

  template <Index width, bool forward, bool backward>
  HWY_INLINE void
  stream_real_columns(const BasicView<const double> a,
                      const Index                   j,
                      const StreamedRealVectors    &v,
                      const Index                   vector)
  {
    const Doubles    d;
    const double    *x = backward ? v.x_rows.column(vector) : nullptr;
    double          *y = forward ? v.y_rows.column(vector) : nullptr;
    double           factors[width];
    hn::Vec<Doubles> sums[width];
    for (Index k = 0; k < width; ++k)
      {
        factors[k] = forward ? v.alpha * v.x_columns(j + k, vector) : 0;
        sums[k]    = hn::Zero(d);
      }

    Index i = 0;
    for (; i + hn::Lanes(d) <= a.n_rows; i += hn::Lanes(d))
      {
        auto       result = forward ? load(y + i) : hn::Zero(d);
        const auto given  = backward ? load(x + i) : hn::Zero(d);
        __builtin_prefetch(a.column(j) + 2 * width * a.stride + width * i);
        __builtin_prefetch(a.column(j) + 2 * width * a.stride + width * (i + hn::Lanes(d) / 2));
#pragma GCC unroll 4
        for (Index k = 0; k < width; ++k)
          {
            const auto entries = load(a.column(j + k) + i);
            if constexpr (forward)
              result = hn::MulAdd(entries, hn::Set(d, factors[k]), result);
            if constexpr (backward)
              sums[k] = hn::MulAdd(entries, given, sums[k]);
          }
        if constexpr (forward)
          hn::StoreU(result, d, y + i);
      }

    for (Index k = 0; k < width; ++k)
      {
        double sum = backward ? hn::GetLane(hn::SumOfLanes(d, sums[k])) : 0;
        for (Index rest = i; rest < a.n_rows; ++rest)
          {
            if constexpr (forward)
              y[rest] += a(rest, j + k) * factors[k];
            if constexpr (backward)
              sum += a(rest, j + k) * x[rest];
          }
        if constexpr (backward)
          v.y_columns(j + k, vector) += v.alpha * sum;
      }
  }

  template <bool forward, bool backward>
  void
  stream_real(const BasicView<const double> a, const StreamedRealVectors &v)
  {
    const Index n_vectors = forward ? v.y_rows.n_columns : v.y_columns.n_columns;
    Index       j         = 0;
    for (; j + 4 <= a.n_columns; j += 4)
      for (Index vector = 0; vector < n_vectors; ++vector)
        stream_real_columns<4, forward, backward>(a, j, v, vector);
    for (; j < a.n_columns; ++j)
      for (Index vector = 0; vector < n_vectors; ++vector)
        stream_real_columns<1, forward, backward>(a, j, v, vector);
  }

  void
  stream_reals(const BasicView<const double> a, const StreamedRealVectors &v)
  {
    if (v.y_rows.data != nullptr && v.y_columns.data != nullptr)
      stream_real<true, true>(a, v);
    else if (v.y_rows.data != nullptr)
      stream_real<true, false>(a, v);
    else
      stream_real<false, true>(a, v);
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
  HWY_EXPORT(stream_reals);

  void
  stream_product(const BasicView<const double> a, const StreamedRealVectors &vectors)
  {
    if (a.n_rows > 0 && a.n_columns > 0)
      HWY_DYNAMIC_DISPATCH(stream_reals)(a, vectors);
  }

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
