#pragma once

#include "spaces/element.h"

namespace arcwave::internal
{
  /// A function on a straight element that is bounded or logarithmic at some points near it, and
  /// otherwise no rougher than a wave times a polynomial.
  struct NearlySingular
  {
    /// Relative to the origin of the element's curve.
    std::vector<Planar> points;
    double              wavenumber;
    /// In t.
    Index degree;
    /// The share of the element below which a singularity need not be resolved.
    double least_width;
  };

  /// Whether an element is straight and has one tip at most, as sinh_rule() needs.
  bool
  takes_sinh_rule(const Element &element);

  /// One rule for the whole element, however near the points are. Towards each, it is Gauss's in u
  /// with v = centre + width sinh(u), as Johnston and Elliott (2005) proposed, so its size grows
  /// only like the root of log(1 / width).
  ElementRule
  sinh_rule(const Element &element, const NearlySingular &integrand, double accuracy);
} // namespace arcwave::internal
