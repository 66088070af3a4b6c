#pragma once

// The straight boundaries of a half-plane or a plate.

#include "geometry/box.h"

#include <arcwave/surface.h>

namespace arcwave::internal
{
  struct FreeFace
  {
    double level;
    /// -1 if the solid lies below, and 1 if it lies above.
    double inward;

    /// Of origin + offset. It is negative in the air.
    double
    depth(const Planar origin, const Planar offset = 0) const
    {
      return inward * (origin.imag() - level + offset.imag());
    }

    /// The least and the greatest in a box, but not below 0.
    std::array<double, 2>
    depths(const Box &box) const
    {
      const double low = std::max(depth(box.low), 0.), high = std::max(depth(box.high), 0.);
      return {{std::min(low, high), std::max(low, high)}};
    }
  };

  /// None, the upper one, or that and the lower one.
  using FreeFaces = std::vector<FreeFace>;

  /// Rejects a surface that is out of range.
  FreeFaces
  faces_of(const std::optional<Surface> &surface);

  /// Infinite if there are no faces.
  double
  least_depth(const FreeFaces &faces, Planar point);

  /// By more than rounding.
  bool
  is_in_air(const FreeFaces &faces, Planar point);

  /// The nearest point that is at least that deep.
  Planar
  sunk_to(const FreeFaces &faces, Planar point, double depth);

  /// A close bound on the parts of a curve that lie between two heights. It is empty if none does.
  Box
  part_between(const Curve &curve, double lowest, double highest);
} // namespace arcwave::internal
