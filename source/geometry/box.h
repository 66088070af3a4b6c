#pragma once

#include "geometry/curve.h"

#include <algorithm>

namespace arcwave::internal
{
  /// A rectangle along the axes, which is empty when made.
  struct Box
  {
    Planar low{infinity, infinity}, high{-infinity, -infinity};

    void
    include(const Box &other)
    {
      low  = {std::min(low.real(), other.low.real()), std::min(low.imag(), other.low.imag())};
      high = {std::max(high.real(), other.high.real()), std::max(high.imag(), other.high.imag())};
    }

    static Box
    around(const Disc &disc)
    {
      return Box{disc.centre, disc.centre}.widened(disc.radius);
    }

    /// Relative to `origin`, so that it keeps its digits far from (0, 0).
    static Box
    around(const Curve &curve, const Planar origin)
    {
      Planar half;
      for (Index m = 1; m < curve.series().size(); ++m)
        half += Planar(std::abs(curve.series()[m].real()), std::abs(curve.series()[m].imag()));
      const Planar centre = curve.origin() - origin + curve.series()[0];
      return {centre - half, centre + half};
    }

    static Box
    around(const Planar origin, const std::vector<Planar> &offsets)
    {
      Box box;
      for (const Planar offset : offsets)
        box.include({origin + offset, origin + offset});
      return box;
    }

    bool
    is_empty() const
    {
      return low.real() > high.real();
    }

    double
    perimeter() const
    {
      return 2 * ((high - low).real() + (high - low).imag());
    }

    double
    longer_side() const
    {
      return std::max((high - low).real(), (high - low).imag());
    }

    Box
    widened(const double margin) const
    {
      return {low - Planar(margin, margin), high + Planar(margin, margin)};
    }

    bool
    meets(const Box &other) const
    {
      return low.real() <= other.high.real() && other.low.real() <= high.real() &&
             low.imag() <= other.high.imag() && other.low.imag() <= high.imag();
    }

    bool
    meets(const Disc &disc) const
    {
      const Planar nearest(std::clamp(disc.centre.real(), low.real(), high.real()),
                           std::clamp(disc.centre.imag(), low.imag(), high.imag()));
      return magnitude(nearest - disc.centre) <= disc.radius;
    }

    /// The distance from a box inside this one to its sides.
    double
    margin_around(const Box &inner) const
    {
      return std::min({(inner.low - low).real(), (inner.low - low).imag(),
                       (high - inner.high).real(), (high - inner.high).imag()});
    }
  };
} // namespace arcwave::internal
