#pragma once

// Hankel functions of complex argument. Boost.Math has real arguments only, and neither it nor Arb
// gives H1 without its pole, which the elastic kernel needs at small arguments.

#include "base/types.h"

namespace arcwave::internal
{
  /// Cylinder functions of the orders 0 and 1, the second divided by its argument.
  struct Cylinder
  {
    Complex order_0;
    Complex order_1_over_z;
  };

  /// H0(z) and H1(z) / z of the first kind, for |arg z| <= pi / 4.
  Cylinder
  hankel(Complex z);

  /// The same, less the pole -2i / (pi z^2) of H1(z) / z.
  Cylinder
  hankel_without_pole(Complex z);

  /// The factors of log z in hankel_without_pole(z): 2i / pi times J0(z) and J1(z) / z.
  Cylinder
  hankel_log_factor(Complex z);

  /// The limit of hankel_without_pole(k r) - hankel_log_factor(k r) log r as r goes to 0.
  Cylinder
  hankel_finite_part(Complex k);
} // namespace arcwave::internal
