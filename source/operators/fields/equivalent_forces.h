#pragma once

#include "geometry/curve.h"
#include "kernels/kernel.h"

#include <optional>

namespace arcwave::internal
{
  /// Point forces on a circle that stand, inside a smaller disc, for all the sources beyond it.
  class EquivalentForces
  {
  public:
    /// The radius of the circle over that of the disc.
    static constexpr double ratio = 1.8;

    /// The number of forces that a disc needs. It is infinite if they cannot serve.
    static double
    count(const Medium &medium, double radius, double accuracy);

    /// For a finite count().
    EquivalentForces(const Kernel &kernel, const Disc &disc, double accuracy);

    /// Where fit() needs the field.
    const std::vector<Planar> &
    sample_points() const
    {
      return samples;
    }

    /// Positions count from the centre. Nothing, if the forces miss the samples.
    std::optional<Sources>
    fit(const std::vector<FieldValue> &field) const;

  private:
    const Kernel       &kernel;
    Planar              centre;
    double              accuracy;
    Nodes               forces;
    std::vector<Planar> samples;
  };
} // namespace arcwave::internal
