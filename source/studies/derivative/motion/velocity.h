#pragma once

#include "geometry/arc_definition.h"

namespace arcwave::internal
{
  /// What a Velocity holds: the rate at which the points of arcs move, if each keeps its parameter
  /// on its piece.
  struct VelocityDefinition
  {
    /// Samples `field(arc, t)` on each piece. Rejects one that is not finite or smooth there.
    static VelocityDefinition
    sampled(const std::vector<ArcDefinition>           &arcs,
            const std::function<Planar(Index, double)> &field);

    /// The derivative of arcs by a parameter, from central differences with a step that suits
    /// them. `arcs_at` may reject a value. Rejects arcs that have no derivative.
    static VelocityDefinition
    differenced(const std::function<std::vector<ArcDefinition>(double)> &arcs_at, double value);

    /// A bound on the speed of an arc's points, and on that of all points.
    double
    speed(Index arc) const;

    double
    speed() const;

    /// By arc and then piece. The series of a piece at rest is empty.
    std::vector<std::vector<Series>> pieces;
    /// Speeds below this are rounding.
    double noise = 0;
  };
} // namespace arcwave::internal
