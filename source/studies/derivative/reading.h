#pragma once

#include "solver/solution_set.h"
#include "studies/derivative/motion/receivers.h"

#include <arcwave/reading.h>

namespace arcwave::internal
{
  /// What a Reading holds.
  struct ReadingDefinition
  {
    enum class Kind
    {
      far_field,
      rayleigh_wave,
      displacement,
      stress,
      intensity_factor
    };

    Kind         kind;
    Polarization polarization;
    /// Of a wave.
    Wave   wave  = Wave::P;
    double angle = 0;
    /// Of a field. A displacement has the first axis alone, and a stress has them in order.
    Planar                      point{};
    std::array<unsigned int, 2> axes{};
    /// Of a tip. Its result is left at 0.
    Receivers::IntensityFactor factor{};

    bool
    is_at_point() const
    {
      return kind == Kind::displacement || kind == Kind::stress;
    }
  };

  /// From a column for each load.
  ReadingTable
  to_table(ConstView results);

  /// Those at which the field is read, each once.
  std::vector<Planar>
  points_of(const std::vector<Reading> &readings);

  /// The readings as functionals of the densities. They must be ones that take_readings() takes.
  /// Rejects a point on an arc.
  Receivers
  receivers_for(const std::vector<Reading> &readings, const ProblemDefinition &problem);
} // namespace arcwave::internal
