#pragma once

/**
 * @file
 * Single numbers that are read from a solution.
 */

#include <arcwave/solution.h>

/** @cond */
namespace arcwave::internal
{
  struct ReadingDefinition;
}

/** @endcond */

namespace arcwave
{
  /**
   * One complex result, by which a derivative or a measurement is named. The axes x, y and z have
   * the numbers 0, 1 and 2.
   */
  class Reading
  {
  public:
    /** The amplitude of one wave in Solution::far_field(), at @p angle radians. */
    static Reading
    far_field(Wave wave, double angle);

    /** RayleighWaves::right for the @p angle 0, and RayleighWaves::left for pi. */
    static Reading
    rayleigh_wave(double angle);

    /** A component of the total displacement at a point, which stays where it is. */
    static Reading
    displacement(const dealii::Point<2> &point, unsigned int axis);

    /** The same of the stress, other than s_zz. */
    static Reading
    stress(const dealii::Point<2> &point, unsigned int first_axis, unsigned int second_axis);

    /** K_I, K_II or K_III for the @p mode 1, 2 or 3, at the tip of an arc where t is -1 or 1. */
    static Reading
    intensity_factor(unsigned int arc, int t, unsigned int mode);

  private:
    friend struct internal::Access;

    explicit Reading(const internal::ReadingDefinition &definition);

    std::shared_ptr<const internal::ReadingDefinition> definition;
  };

  /** Indexed [load][reading], or for an array [sender][receiver]. */
  using ReadingTable = std::vector<std::vector<std::complex<double>>>;

  /**
   * The values for each solution. Throws ExcInvalidInput for a reading that it does not have, as
   * that of another polarization or of an end that is no tip.
   */
  ReadingTable
  take_readings(const std::vector<Solution> &solutions, const std::vector<Reading> &readings);
} // namespace arcwave
