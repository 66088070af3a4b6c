#pragma once

#include <arcwave/types.h>

#include <cmath>
#include <complex>
#include <cstddef>
#include <limits>

namespace arcwave::internal
{
  using Index   = std::size_t;
  using Complex = std::complex<double>;

  /// A point or vector of the plane, as x + iy.
  using Planar = std::complex<double>;

  constexpr double  pi       = 3.14159265358979323846;
  constexpr double  epsilon  = std::numeric_limits<double>::epsilon();
  constexpr double  infinity = std::numeric_limits<double>::infinity();
  constexpr Complex imaginary_unit{0, 1};

  inline double
  dot(const Planar a, const Planar b)
  {
    return a.real() * b.real() + a.imag() * b.imag();
  }

  inline double
  cross(const Planar a, const Planar b)
  {
    return a.real() * b.imag() - a.imag() * b.real();
  }

  inline double
  square(const double x)
  {
    return x * x;
  }

  /// std::abs without its slow care for overflow, which the limits on the input rule out.
  inline double
  magnitude(const Complex z)
  {
    return std::sqrt(dot(z, z));
  }

  /// The norm of a short vector.
  inline double
  norm_of(const Complex *entries, const Index n)
  {
    double sum = 0;
    for (Index k = 0; k < n; ++k)
      sum += dot(entries[k], entries[k]);
    return std::sqrt(sum);
  }

  /// Maps t from [-1, 1] to [begin, end], exactly at both ends.
  inline double
  between(const double begin, const double end, const double t)
  {
    return t == -1 ? begin : t == 1 ? end : (begin + end) / 2 + t * (end - begin) / 2;
  }

  inline bool
  is_finite(const Complex z)
  {
    return std::isfinite(z.real()) && std::isfinite(z.imag());
  }

  /// The normal that belongs to a tangent, with the tangent's length.
  inline Planar
  normal_of(const Planar tangent)
  {
    return {tangent.imag(), -tangent.real()};
  }
} // namespace arcwave::internal
