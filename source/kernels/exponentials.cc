#include "kernels/exponentials.h"

#include <algorithm>
#include <array>

// clang-format off
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/exponentials.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>
#include <hwy/contrib/math/math-inl.h>
// clang-format on

HWY_BEFORE_NAMESPACE();

namespace arcwave::internal::HWY_NAMESPACE
{
  void
  exponentiate_any(Complex *values, const Index n)
  {
    // Highway's sine and cosine hold to this many radians.
    constexpr double largest_angle = 39000, least_exponent = -230;
    constexpr Index  most = 64;

    const hwy::HWY_NAMESPACE::CappedTag<double, 8> d;
    alignas(64) std::array<double, most>           real, imaginary;
    for (Index first = 0; first < n; first += most)
      {
        const Index size = std::min(most, n - first), rounded = (size + 7) / 8 * 8;
        for (Index j = 0; j < rounded; ++j)
          {
            const Complex z = values[first + std::min(j, size - 1)];
            real[j]         = z.real();
            imaginary[j]    = z.imag();
          }
        for (Index j = 0; j < size; j += Lanes(d))
          {
            const auto exponent = Load(d, &real[j]), angle = Load(d, &imaginary[j]);
            const auto modulus =
              IfThenZeroElse(Lt(exponent, Set(d, least_exponent)), Exp(d, exponent));
            Store(Mul(modulus, Cos(d, angle)), d, &real[j]);
            Store(Mul(modulus, Sin(d, angle)), d, &imaginary[j]);
          }
        for (Index j = 0; j < size; ++j)
          if (Complex &z = values[first + j]; z.real() < least_exponent)
            z = 0;
          else
            z = std::abs(z.imag()) < largest_angle ? Complex(real[j], imaginary[j]) : std::exp(z);
      }
  }
} // namespace arcwave::internal::HWY_NAMESPACE

HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace arcwave::internal
{
  HWY_EXPORT(exponentiate_any);

  void
  exponentiate(Complex *values, const Index n)
  {
    HWY_DYNAMIC_DISPATCH(exponentiate_any)(values, n);
  }
} // namespace arcwave::internal
#endif
