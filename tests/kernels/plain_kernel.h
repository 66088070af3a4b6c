#pragma once

// The plain twin of Kernel. It shares no formula with it: it differentiates
//   E = gs I / mu + grad grad (gs - gp) / (rho omega^2),   g = (i / 4) H0(k r),
// in Cartesian coordinates, with Boost.Math at 50 digits so that nothing need cancel analytically.

#include "kernels/medium.h"

#include <boost/math/special_functions/bessel.hpp>
#include <boost/multiprecision/cpp_complex.hpp>

#include <array>
#include <vector>

namespace arcwave::testing
{
  class PlainKernel
  {
    using Index      = internal::Index;
    using SourceKind = internal::SourceKind;
    using Planar     = internal::Planar;
    using Real       = boost::multiprecision::cpp_bin_float_50;
    using Complex    = boost::multiprecision::cpp_complex_50;
    /// The axes along which to differentiate.
    using Axes = std::vector<Index>;

  public:
    /// `offset` is the target less the source. The frequency must be positive.
    PlainKernel(const internal::Medium &medium, const Planar offset)
      : n(medium.n_components())
      , lambda(medium.lambda.real(), medium.lambda.imag())
      , mu(medium.mu.real(), medium.mu.imag())
      , inertia(medium.inertia)
      , shear(mu, inertia, offset)
      , pressure(lambda + 2 * mu, inertia, offset)
    {}

    /// Entry (a, b) of what Kernel::interact() gives.
    internal::Complex
    interact(const SourceKind target_kind,
             const Planar     target_normal,
             const Index      a,
             const SourceKind source_kind,
             const Planar     source_normal,
             const Index      b) const
    {
      const auto field = [&](const Index k, const Axes &axes) {
        return displacement(source_kind, source_normal, b, k, axes);
      };
      return rounded(target_kind == SourceKind::force ? field(a, {}) :
                                                        traction(target_normal, a, field, {}));
    }

    /// The derivative of component a along an axis, for a unit source of component b.
    internal::Complex
    gradient(const SourceKind kind,
             const Planar     normal,
             const Index      b,
             const Index      a,
             const Index      axis) const
    {
      return rounded(displacement(kind, normal, b, a, {axis}));
    }

  private:
    /// Helmholtz's fundamental solution and its derivatives up to the fourth.
    class Helmholtz
    {
    public:
      Helmholtz(const Complex &modulus, const Real &inertia, const Planar offset)
        : k(sqrt(inertia / modulus))
      {
        const Complex place(offset.real(), offset.imag());
        const Real    z = sqrt(inertia / modulus.real()) * abs(place);
        // Boost has real arguments only. The multiplication theorem (DLMF 10.23.1) gives the rest.
        const Complex        factor  = sqrt(modulus.real() / modulus);
        const int            n_terms = modulus.imag() == 0 ? 1 : 120;
        std::vector<Complex> hankel;
        hankel.reserve(n_terms + 4);
        for (int m = 0; m < n_terms + 4; ++m)
          hankel.push_back(
            m < 2 ? Complex(boost::math::cyl_bessel_j(m, z), boost::math::cyl_neumann(m, z)) :
                    Complex(2 * (m - 1) / z * hankel[m - 1] - hankel[m - 2]));
        for (int m = 0; m <= 4; ++m)
          {
            Complex sum;
            Complex weight = Complex(0, 0.25) * pow(factor, m);
            for (int j = 0; j < n_terms; ++j)
              {
                sum += weight * hankel[m + j];
                weight *= (1 - factor * factor) * z / (2 * (j + 1));
              }
            waves[4 + m] = sum * pow(place / abs(place), m);
            waves[4 - m] = sum * pow(-abs(place) / place, m);
          }
      }

      Complex
      derivative(Axes axes, const int order = 0) const
      {
        if (axes.empty())
          return waves[4 + order];
        const Index axis = axes.back();
        axes.pop_back();
        const Complex lower = derivative(axes, order - 1);
        const Complex upper = derivative(axes, order + 1);
        return k / 2 * (axis == 0 ? lower - upper : Complex(0, 1) * (lower + upper));
      }

    private:
      Complex k;
      /// (i / 4) H_m(k r) exp(i m theta) for m from -4 to 4.
      std::array<Complex, 9> waves;
    };

    static internal::Complex
    rounded(const Complex &z)
    {
      return {static_cast<double>(z.real()), static_cast<double>(z.imag())};
    }

    static Axes
    with(Axes axes, const Index axis)
    {
      axes.push_back(axis);
      return axes;
    }

    Complex
    green(const Index a, const Index b, const Axes &axes) const
    {
      const Axes both = with(with(axes, a), b);
      return (a == b ? shear.derivative(axes) / mu : Complex()) +
             (n == 2 ? (shear.derivative(both) - pressure.derivative(both)) / inertia : Complex());
    }

    template <typename Field>
    Complex
    traction(const Planar normal, const Index a, const Field &field, const Axes &axes) const
    {
      const std::array<double, 2> nu{{normal.real(), normal.imag()}};
      Complex                     sum;
      for (Index q = 0; q < 2; ++q)
        {
          sum += mu * nu[q] * field(a, with(axes, q));
          if (n == 2)
            sum += mu * nu[q] * field(q, with(axes, a)) + lambda * nu[a] * field(q, with(axes, q));
        }
      return sum;
    }

    Complex
    displacement(const SourceKind kind,
                 const Planar     normal,
                 const Index      b,
                 const Index      a,
                 const Axes      &axes) const
    {
      const auto row = [&](const Index k, const Axes &more) { return green(a, k, more); };
      return kind == SourceKind::force ? green(a, b, axes) : -traction(normal, b, row, axes);
    }

    Index     n;
    Complex   lambda, mu;
    Real      inertia;
    Helmholtz shear, pressure;
  };
} // namespace arcwave::testing
