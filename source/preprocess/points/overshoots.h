#pragma once

// What a polynomial does where no point holds it: between the points, and at its tips.

#include "preprocess/points/polynomial_fit.h"

namespace arcwave::internal
{
  /// A bulge of this share of the length needs no reason.
  constexpr double slight_bulge = 2e-3;

  /// Only fits that agree closely are a reason to leave the polyline by a larger share.
  constexpr double large_bulge = 0.045;

  /// Whether `fit` has a bulge between two points for which they give no reason. `length` is that
  /// of the whole arc, of which the fit may be a part.
  bool
  overshoots(const PolynomialFit &fit, PolynomialFits &fits, double length);

  /// The angle by which a tip turns more than the points give reason for.
  double
  unexplained_hook(const PolynomialFit &fit, PolynomialFits &fits);

  /// Where noise leaves the direction of a tip uncertain, the fit is made as straight there as the
  /// points allow.
  PolynomialFit
  with_steady_tips(const PolynomialFit &fit, PolynomialFits &fits, double noise, double length);

  /// The standard error of the direction at the `end` -1 or 1, in radians.
  double
  direction_error(const PolynomialFit &fit, PolynomialFits &fits, double noise, double end);
} // namespace arcwave::internal
