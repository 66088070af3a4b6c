#pragma once

/**
 * @file
 * How arcs meet, and what they enclose.
 */

#include <arcwave/arc.h>
#include <arcwave/surface.h>

#include <optional>

/** @cond */
namespace arcwave::internal
{
  struct ArrangementData;
}

/** @endcond */

namespace arcwave
{
  /**
   * The geometry that a ScatteringProblem with junctions finds in its arcs. Two arcs meet where
   * they are within 1e-9 of the shorter one's length, or within the rounding of their coordinates.
   */
  class Arrangement
  {
  public:
    /** A place where arcs meet, or where one crosses itself. */
    struct Junction
    {
      /** Where it is. */
      dealii::Point<2> point;
      /** The arc of each branch that leaves it, counter-clockwise. One that passes through has two.
       */
      std::vector<unsigned int> branches;
    };

    /**
     * Throws ExcInvalidInput for arcs that run along each other, an arc inside a hole, and a rigid
     * arc that meets a crack or a hole.
     */
    explicit Arrangement(const std::vector<Arc> &arcs);

    /**
     * The same in a half-plane or a plate. It also throws for an arc that runs along the surface or
     * reaches into the air, unless it is a notch, and for a rigid arc that touches the surface.
     */
    Arrangement(const std::vector<Arc> &arcs, const Surface &surface);

    /** All of them. */
    std::vector<Junction>
    junctions() const;

    /** The places where cracks and the walls of notches meet the surface. */
    std::vector<dealii::Point<2>>
    mouths() const;

    /** The free ends of cracks, which have stress intensity factors. */
    unsigned int
    n_tips() const;

    /** The parts of the solid that arcs of any kind enclose. Holes do not count. */
    unsigned int
    n_enclosed_blocks() const;

    /** The parts of the solid that cracks without stiffness cut loose. Holes do not count. */
    unsigned int
    n_loose_blocks(Polarization polarization = Polarization::in_plane) const;

    /** The number of the hole that holds @p point. Its wall belongs to the solid. */
    std::optional<unsigned int>
    hole_at(const dealii::Point<2> &point) const;

  private:
    std::shared_ptr<const internal::ArrangementData> data;
  };
} // namespace arcwave
