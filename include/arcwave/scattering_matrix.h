#pragma once

/**
 * @file
 * Scattering matrices for ultrasonic testing.
 */

#include <arcwave/scattering_problem.h>

#include <array>

namespace arcwave
{
  /**
   * The far fields of P (longitudinal, L) and S (transverse, T) waves from all sides, in the
   * conventions of the ultrasonic package arim.
   *
   * arim's (x, z) is arcwave's (-x, y). Its angles run from its +z towards its +x, which in arcwave
   * is counter-clockwise from +y, and the incident one says where the wave comes from. An entry is
   * the amplitude of FarField over the square root of the scattered wavelength, negated for an
   * incident T wave.
   */
  struct ScatteringMatrix
  {
    /** The first letter is the incident wave, and the second the scattered one. */
    enum Kind
    {
      LL, /**< P to P. */
      LT, /**< P to S. */
      TL, /**< S to P. */
      TT  /**< S to S. */
    };

    /** The entry for the angles with the given numbers. */
    std::complex<double>
    operator()(Kind kind, unsigned int incident, unsigned int scattered) const;

    /** From -pi in equal steps, in radians. */
    std::vector<double> angles;
    /** For each Kind, the rows of the scattered angles, one after the other. */
    std::array<std::vector<std::complex<double>>, 4> entries;
    /** The largest Solution::error_estimate() among the incident waves. */
    double error_estimate = 0;
    /** Whether that is within the tolerance. */
    bool converged = true;
    /** The arc that contributes most to it. */
    unsigned int worst_arc = 0;
    /** See Solution::obstacle(). */
    std::string obstacle{};
  };

  /**
   * All four matrices from the one operator of @p problem, which must be in the plane, lossless and
   * not static. @p n_angles lies between 1 and 4096.
   */
  ScatteringMatrix
  scattering_matrix(ScatteringProblem &problem, unsigned int n_angles);
} // namespace arcwave
