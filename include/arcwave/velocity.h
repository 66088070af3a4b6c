#pragma once

/**
 * @file
 * How arcs move.
 */

#include <arcwave/arc.h>

/** @cond */
namespace arcwave::internal
{
  struct VelocityDefinition;
}

/** @endcond */

namespace arcwave
{
  /**
   * Arcs as a function of some parameters. It may throw ExcInvalidInput for values at which there
   * are none, and is called from the caller's thread alone.
   */
  using ParametricArcs = std::function<std::vector<Arc>(const std::vector<double> &parameters)>;

  /**
   * The rate at which the points of arcs move with a parameter. It serves any arcs of the same
   * number and with the same numbers of corners. Copies are cheap.
   *
   * Tips and corners move with their arcs. A junction slides along the arcs that pass through it,
   * and a mouth along the surface. What meets must stay together.
   */
  class Velocity
  {
  public:
    /**
     * From the velocity of the point that an arc has at t. Throws ExcInvalidInput unless that is
     * smooth between the corners of the arc.
     */
    Velocity(const std::vector<Arc>                                                &arcs,
             const std::function<dealii::Tensor<1, 2>(unsigned int arc, double t)> &field);

    /**
     * That of a shape by the parameter with the number @p index. The arcs alone are differenced, to
     * about ten digits, with a step that suits them in any units. Throws ExcInvalidInput if they
     * have no derivative there.
     */
    Velocity(const ParametricArcs      &shape,
             const std::vector<double> &parameters,
             unsigned int               index);

  private:
    friend struct internal::Access;

    std::shared_ptr<const internal::VelocityDefinition> definition;
  };
} // namespace arcwave
