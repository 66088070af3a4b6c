#include "base/dense/streaming.h"

#include <array>

// clang-format off
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "base/dense/streaming.cc"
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

  template <typename Narrow>
  HWY_INLINE hn::Vec<Doubles>
             load(const Narrow *values)
  {
    return hn::PromoteTo(Doubles(), hn::LoadU(hn::Rebind<Narrow, Doubles>(), values));
  }

  /// The real numbers of a column that are taken at a time, and the most in a vector.
  constexpr Index strip = 1024, most_lanes = 8;

  /// A column is taken as plain real numbers, so that nothing is shuffled between lanes: it is
  /// scaled by the real and by the imaginary part of x into two sums, and multiplied with two
  /// arrangements of the other x to give a real and an imaginary part.
  struct alignas(64) Strip
  {
    std::array<double, strip + most_lanes> times_real, times_imaginary, for_real, for_imaginary;
  };

  /// `width` columns from j on share each load and store of the strip's sums. The last vector of a
  /// column ends with it, and so overlaps the one before.
  template <Index width, bool forward, bool backward, typename Real>
  HWY_INLINE void
  stream_columns(const BasicView<const Real> a, const Index j, const StreamedVectors &v, Strip &s)
  {
    const Doubles    d;
    Complex          x[width];
    hn::Vec<Doubles> real[width], imaginary[width];
    for (Index k = 0; k < width; ++k)
      {
        x[k]    = forward ? v.x_columns[j + k] : 0;
        real[k] = imaginary[k] = hn::Zero(d);
      }

    for (Index i = 0; i < a.n_rows; i += hn::Lanes(d))
      {
        const Real *first        = &a(std::min(i, a.n_rows - hn::Lanes(d)), j);
        auto        by_real      = forward ? load(&s.times_real[i]) : hn::Zero(d);
        auto        by_imaginary = forward ? load(&s.times_imaginary[i]) : hn::Zero(d);
#pragma GCC unroll 4
        for (Index k = 0; k < width; ++k)
          {
            // Columns are too short for the hardware to foresee the next ones.
            __builtin_prefetch(first + (k + width) * a.stride);
            const auto entries = load(first + k * a.stride);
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

    for (Index k = 0; backward && k < width; ++k)
      v.y_columns[j + k] += v.alpha * Complex(hn::GetLane(hn::SumOfLanes(d, real[k])),
                                              hn::GetLane(hn::SumOfLanes(d, imaginary[k])));
  }

  /// For rows that do not fill a vector.
  template <bool forward, bool backward, typename Number>
  HWY_INLINE void
  stream_plainly(const BasicView<const Number> a, const Index first, const StreamedVectors &v)
  {
    for (Index j = 0; j < a.n_columns; ++j)
      for (Index i = first; i < a.n_rows; ++i)
        {
          const Complex entry = v.alpha * Complex(a(i, j));
          if constexpr (forward)
            v.y_rows[i] += entry * v.x_columns[j];
          if constexpr (backward)
            v.y_columns[j] += entry * v.x_rows[i];
        }
  }

  template <typename Real, bool forward, bool backward, typename Number>
  void
  stream(const BasicView<const Number> a, const StreamedVectors &v)
  {
    constexpr Index n_parts = std::is_same_v<Number, Real> ? 1 : 2;
    const Index     n_lanes = hn::Lanes(Doubles());
    Strip           s;
    for (Index first = 0; first < a.n_rows; first += strip / n_parts)
      {
        const Index n = std::min(strip, n_parts * (a.n_rows - first));
        if (n < n_lanes)
          return stream_plainly<forward, backward>(a, first, v);
        // The sums of the last vector have places of their own, and its overlap counts for nothing.
        const Index padded = (n + n_lanes - 1) / n_lanes * n_lanes;
        const auto place = [&](const Index i) { return i + n_lanes < padded ? i : i + padded - n; };
        for (Index i = 0; forward && i < padded; ++i)
          s.times_real[i] = s.times_imaginary[i] = 0;
        for (Index i = padded - n_lanes; backward && i < padded; ++i)
          s.for_real[i] = s.for_imaginary[i] = 0;
        for (Index i = 0; backward && i < n; i += n_parts)
          {
            const Complex x           = v.x_rows[first + i / n_parts];
            s.for_real[place(i)]      = x.real();
            s.for_imaginary[place(i)] = x.imag();
            if constexpr (n_parts == 2)
              {
                s.for_real[place(i + 1)]      = -x.imag();
                s.for_imaginary[place(i + 1)] = x.real();
              }
          }

        const BasicView<const Real> parts{reinterpret_cast<const Real *>(&a(first, 0)), n,
                                          a.n_columns, n_parts * a.stride};
        Index                       j = 0;
        for (; j + 4 <= a.n_columns; j += 4)
          stream_columns<4, forward, backward>(parts, j, v, s);
        for (; j < a.n_columns; ++j)
          stream_columns<1, forward, backward>(parts, j, v, s);

        for (Index i = 0; forward && i < n; i += n_parts)
          {
            Complex sum(s.times_real[place(i)], s.times_imaginary[place(i)]);
            if constexpr (n_parts == 2)
              sum += Complex(-s.times_imaginary[place(i + 1)], s.times_real[place(i + 1)]);
            v.y_rows[first + i / n_parts] += v.alpha * sum;
          }
      }
  }

  template <typename Number>
  void
  stream(const BasicView<const Number> a, const StreamedVectors &v)
  {
    if (a.n_columns == 0)
      return;
    using Real = std::conditional_t<std::is_integral_v<Number>, Number, RealPart<Number>>;
    if (v.y_rows != nullptr && v.y_columns != nullptr)
      stream<Real, true, true>(a, v);
    else if (v.y_rows != nullptr)
      stream<Real, true, false>(a, v);
    else
      stream<Real, false, true>(a, v);
  }

  void
  stream_any(const AnyView &a, const StreamedVectors &v)
  {
    std::visit([&](const auto view) { stream(view, v); }, a);
  }
} // namespace arcwave::internal::HWY_NAMESPACE

HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace arcwave::internal
{
  HWY_EXPORT(stream_any);

  void
  stream_product(const AnyView &a, const StreamedVectors &vectors)
  {
    HWY_DYNAMIC_DISPATCH(stream_any)(a, vectors);
  }
} // namespace arcwave::internal
#endif
