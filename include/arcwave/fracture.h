#pragma once

/**
 * @file
 * What fracture mechanics draws from static solutions.
 */

#include <arcwave/scattering_problem.h>

namespace arcwave
{
  /** Irwin's energy release rate of a tip under a static load. */
  double
  energy_release_rate(const CrackTip &tip, const Material &material);

  /**
   * The cracks whose faces pass through each other somewhere in a static solution. The model has no
   * contact, so the solution holds only on top of a load that keeps them open.
   */
  std::vector<unsigned int>
  overlapping_cracks(const Solution &solution);

  /** The compliance of a solid with cracks, in its plane. */
  struct EffectiveCompliance
  {
    /** Takes the remote stress to the mean strain, that of the cracks included. */
    dealii::SymmetricTensor<4, 2> total;
    /** The cracks' share: the integral of sym(opening x normal) over the area. */
    dealii::SymmetricTensor<4, 2> of_cracks;
    /** The solutions for unit remote stresses s_xx, s_yy and s_xy. */
    std::vector<Solution> solutions;
  };

  /**
   * The compliance of the part of the solid, of the given @p area, that holds the cracks. They
   * interact in full, and the solid around them has none. Throws ExcInvalidInput unless @p problem
   * is static, in the plane, and without rigid arcs.
   */
  EffectiveCompliance
  effective_compliance(ScatteringProblem &problem, double area);
} // namespace arcwave
