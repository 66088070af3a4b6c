#include "kernels/hankel.h"

#include <array>

// Formulas: NIST Digital Library of Mathematical Functions, 10.2.2, 10.8.1, 10.17.5, and Hankel's
// integral behind the last.

namespace arcwave::internal
{
  namespace
  {
    constexpr double  euler_gamma = 0.57721566490153286061;
    constexpr Complex two_i_over_pi{0, 2 / pi};

    /// The power series loses no digits below the first, and the asymptotic series none above the
    /// second.
    constexpr double series_limit     = 2;
    constexpr double asymptotic_limit = 20;

    Complex
    pole(const Complex z)
    {
      return -two_i_over_pi / (z * z);
    }

    struct PowerSeries
    {
      Cylinder bessel;
      /// The same sums, with each term weighted by its harmonic number.
      Cylinder harmonic;

      explicit PowerSeries(const Complex z)
        : bessel{1, 0.5}
        , harmonic{0, 0.25}
      {
        const Complex ratio           = -0.25 * z * z;
        Complex       term            = 1;
        double        harmonic_number = 0;
        for (int index = 1; dot(term, term) > 1e-36; ++index)
          {
            const double k = index;
            term *= ratio * (1 / (k * k));
            harmonic_number += 1 / k;
            const double half_inverse = 0.5 / (k + 1);
            bessel.order_0 += term;
            bessel.order_1_over_z += half_inverse * term;
            harmonic.order_0 += harmonic_number * term;
            harmonic.order_1_over_z += (harmonic_number + half_inverse) * half_inverse * term;
          }
      }

      Cylinder
      hankel_without_pole(const Complex z) const
      {
        const Complex factor = 1. + two_i_over_pi * (std::log(0.5 * z) + euler_gamma);
        return {factor * bessel.order_0 - two_i_over_pi * harmonic.order_0,
                factor * bessel.order_1_over_z - two_i_over_pi * harmonic.order_1_over_z};
      }
    };

    /// H0 and H1 over their leading asymptotic terms, by the asymptotic series.
    std::array<Complex, 2>
    amplitudes_by_series(const Complex z)
    {
      const Complex          ratio = imaginary_unit / (8. * z);
      std::array<Complex, 2> term{{1, 1}};
      std::array<Complex, 2> sum = term;
      for (int k = 1; k < 40 && dot(term[1], term[1]) > 1e-34; ++k)
        {
          const double odd_squared = square(2 * k - 1);
          term[0] *= ratio * (-odd_squared / k);
          term[1] *= ratio * ((4 - odd_squared) / k);
          sum[0] += term[0];
          sum[1] += term[1];
        }
      return sum;
    }

    /// The same as Gaussian averages of (1 + i v^2 / 2z)^(-+1/2). The trapezoidal rule converges
    /// exponentially, at a rate set by the branch points at v^2 = 2iz.
    std::array<Complex, 2>
    amplitudes_by_integral(const Complex z)
    {
      constexpr double  finest_step = 0.125;
      static const auto gaussian    = [] {
        std::array<double, 52> values{};
        for (Index j = 0; j < values.size(); ++j)
          values[j] = std::exp(-square(finest_step * static_cast<double>(j)));
        return values;
      }();
      const Index   stride = magnitude(z) > 8 || (magnitude(z) > 4 && z.imag() >= 0) ? 2 : 1;
      const Complex ratio  = imaginary_unit / (2. * z);
      std::array<Complex, 2> sum{{0.5, 0}};
      for (Index j = stride; j < gaussian.size(); j += stride)
        {
          const double  v_squared = square(finest_step * static_cast<double>(j));
          const Complex base      = 1. + v_squared * ratio;
          const double  modulus   = magnitude(base);
          const double  real_part = std::sqrt(0.5 * (modulus + base.real()));
          const Complex root(real_part, 0.5 * base.imag() / real_part);
          sum[0] += gaussian[j] / modulus * std::conj(root);
          sum[1] += 2 * gaussian[j] * v_squared * root;
        }
      const double weight = 2 * finest_step * static_cast<double>(stride) / std::sqrt(pi);
      return {{weight * sum[0], weight * sum[1]}};
    }
  } // namespace

  Cylinder
  hankel(const Complex z)
  {
    if (magnitude(z) <= series_limit)
      {
        const Cylinder regular = PowerSeries(z).hankel_without_pole(z);
        return {regular.order_0, regular.order_1_over_z + pole(z)};
      }
    const auto amplitudes =
      magnitude(z) < asymptotic_limit ? amplitudes_by_integral(z) : amplitudes_by_series(z);
    const Complex leading = Complex(1, -1) * std::exp(imaginary_unit * z) / std::sqrt(pi * z);
    return {leading * amplitudes[0], -imaginary_unit * leading * amplitudes[1] / z};
  }

  Cylinder
  hankel_without_pole(const Complex z)
  {
    if (magnitude(z) <= series_limit)
      return PowerSeries(z).hankel_without_pole(z);
    const Cylinder whole = hankel(z);
    return {whole.order_0, whole.order_1_over_z - pole(z)};
  }

  Cylinder
  hankel_log_factor(const Complex z)
  {
    Cylinder bessel;
    if (magnitude(z) <= series_limit)
      bessel = PowerSeries(z).bessel;
    else
      {
        const Cylinder first    = hankel(z);
        const Cylinder mirrored = z.imag() == 0 ? first : hankel(std::conj(z));
        bessel                  = {0.5 * (first.order_0 + std::conj(mirrored.order_0)),
                                   0.5 * (first.order_1_over_z + std::conj(mirrored.order_1_over_z))};
      }
    return {two_i_over_pi * bessel.order_0, two_i_over_pi * bessel.order_1_over_z};
  }

  Cylinder
  hankel_finite_part(const Complex k)
  {
    return PowerSeries(0).hankel_without_pole(k);
  }
} // namespace arcwave::internal
