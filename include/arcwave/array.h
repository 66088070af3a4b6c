#pragma once

/**
 * @file
 * Ultrasonic arrays on a free surface.
 */

#include <complex>
#include <string>
#include <vector>

namespace arcwave
{
  class ScatteringProblem;

  /**
   * Strips on the upper surface, in order of x. Each sends a uniform pressure whose total force is
   * 1, and receives its mean displacement into the solid. They have neither mass nor stiffness.
   */
  struct TransducerArray
  {
    /** From 1 to 1024. */
    unsigned int n_elements = 1;
    /** The distance between the centres of two neighbours. */
    double pitch = 0;
    /** That of each element, which is at most the pitch. */
    double width = 0;
    /** The x of the middle of the array. */
    double centre = 0;

    /** Throws ExcInvalidInput for numbers out of range, as does all that takes an array. */
    void
    check() const;

    /** The x of the middle of an element. Throws ExcInvalidInput if there is no such element. */
    double
    position(unsigned int element) const;
  };

  /** What each element receives from each, at one frequency. Both matrices are symmetric. */
  struct ArrayMatrices
  {
    /** The echoes of the arcs, indexed [receiver][sender]. */
    std::vector<std::vector<std::complex<double>>> scattered;
    /** Those and the waves of the solid without arcs. */
    std::vector<std::vector<std::complex<double>>> total;
    /** The largest error, relative to the largest entry of @p scattered. */
    double error_estimate = 0;
    /** Whether that is within the tolerance. */
    bool converged = true;
    /** The arc that contributes most to it. */
    unsigned int worst_arc = 0;
    /** See Solution::obstacle(). */
    std::string obstacle{};
  };

  /**
   * Solves for all senders together. Throws ExcInvalidInput unless @p problem has a Surface, a
   * frequency above 0 and motion in the plane, or if an element lies over a notch.
   */
  ArrayMatrices
  array_matrices(ScatteringProblem &problem, const TransducerArray &array);
} // namespace arcwave
