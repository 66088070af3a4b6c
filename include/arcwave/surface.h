#pragma once

/**
 * @file
 * Free surfaces.
 */

#include <optional>

namespace arcwave
{
  /**
   * The traction-free boundary of a half-plane, or the two of a plate.
   *
   * Cracks may end on it, and a hole that reaches it is a notch, of which the part in the solid
   * counts. No other arc may reach into the air, and no rigid arc may touch the surface.
   */
  struct Surface
  {
    /** The solid lies below y = level. */
    double level = 0;

    /** Makes it a plate. At a single frequency, a plate needs a material with loss. */
    std::optional<double> thickness;

    /** Throws ExcInvalidInput for numbers out of range, as does all that takes a Surface. */
    void
    check() const;

    /** Whether a point is in the solid, or on its boundary to within rounding. */
    bool
    contains(double x, double y) const;
  };
} // namespace arcwave
