#pragma once

#include "fields/excitation.h"
#include "operators/discretization.h"

namespace arcwave::internal
{
  /// The points at which the field will be read. In a shadow it is the small difference of large
  /// fields, and an arc close by must then be resolved to more digits than its own size asks for.
  class Probes
  {
  public:
    Probes(const Scene &scene, const std::vector<Planar> &points);

    /// Lowers each arc's yardstick to the size of the last modes, weighted as in ErrorMeasure, that
    /// would change the stress at a probe by its largest value at the probes. `x` is the scaled
    /// solution.
    void
    lower(std::vector<double>  &yardsticks,
          const Discretization &space,
          const Complex        *x,
          const Excitation     &excitation) const;

  private:
    /// A few of the points. Missing the largest value only makes the yardsticks stricter.
    std::vector<Planar> sample;
    /// From each arc to the nearest point, in lengths of the arc, or infinity if that is far.
    std::vector<double> distances;
  };
} // namespace arcwave::internal
