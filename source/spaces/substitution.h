#pragma once

#include "base/types.h"

#include <algorithm>

namespace arcwave::internal
{
  /// A variable v for the parameter t in [-1, 1], in which the square roots at tips are smooth. It
  /// runs from 0, at the end t = side, to length().
  struct Substitution
  {
    enum class Tips
    {
      /// t = side (1 - v)
      none,
      /// t = side (1 - 2 v^2)
      one,
      /// t = side cos(v)
      both
    };

    Tips   tips;
    double side;

    double
    length() const
    {
      return tips == Tips::none ? 2 : tips == Tips::one ? 1 : pi;
    }

    double
    parameter(const double v) const
    {
      return side * (tips == Tips::none ? 1 - v : tips == Tips::one ? 1 - 2 * v * v : std::cos(v));
    }

    double
    variable(const double t) const
    {
      const double x = std::clamp(side * t, -1., 1.);
      return tips == Tips::none ? 1 - x : tips == Tips::one ? std::sqrt((1 - x) / 2) : std::acos(x);
    }

    /// parameter(v + step) - parameter(v), to full precision.
    double
    advance(const double v, const double step) const
    {
      return -side * (tips == Tips::none ? step :
                      tips == Tips::one  ? 2 * step * (2 * v + step) :
                                           2 * std::sin(v + step / 2) * std::sin(step / 2));
    }

    /// |dt / dv|
    double
    rate(const double v) const
    {
      return tips == Tips::none ? 1 : tips == Tips::one ? 4 * v : std::sin(v);
    }

    double
    largest_rate(const double begin, const double end) const
    {
      return rate(tips == Tips::both ? std::clamp(pi / 2, begin, end) : end);
    }

    /// About the degree in v that a polynomial in t has, over an interval of v of that length.
    double
    degree_in_variable(const Index degree, const double interval) const
    {
      return static_cast<double>(degree) * (tips == Tips::none ? 1 :
                                            tips == Tips::one  ? 2 :
                                                                 std::max(interval, 1.));
    }

    /// The same measure, counted from the end that is nearer to t if either will do.
    Substitution
    nearest_to(const double t) const
    {
      return {tips, tips == Tips::one ? side : t < 0 ? -1 : 1};
    }
  };
} // namespace arcwave::internal
