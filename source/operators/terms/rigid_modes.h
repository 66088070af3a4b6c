#pragma once

// In statics, what cracks cut loose can move rigidly, and so can the inside of a hole. Such a
// motion is an opening that causes no stress, so the matrix is singular, and a load has a solution
// only if it does no work on it.

#include "spaces/discretization.h"

namespace arcwave::internal
{
  /// A rigid motion of a loose region.
  struct FreeMotion
  {
    const Region *region;
    /// The displacement at the centre of the region's disc, and the angle of rotation. Out of the
    /// plane, the first coordinate stands for z.
    Planar translation;
    double rotation;

    Planar
    at(const Planar origin, const Planar offset) const
    {
      return translation + rotation * imaginary_unit * (origin - region->disc.centre + offset);
    }
  };

  /// Those of the regions that a network bounds, each of about the size 1. Waves have none.
  std::vector<FreeMotion>
  free_motions(const Domain &domain, Index network);

  /// A free motion in the scaled unknowns of a whole discretization.
  struct RigidModeConstraint
  {
    struct Entry
    {
      Index unknown;
      /// The integral of the motion against the unknown's function, and the motion's coefficient.
      /// Both are scaled so that the means have the norm 1.
      double mean, motion;
    };

    std::vector<Entry> entries;
    /// The constraints of one region follow each other, and have the same unknowns.
    const Region *region;
  };

  /// One for each free motion, in the order of the networks.
  std::vector<RigidModeConstraint>
  rigid_mode_constraints(const Discretization &space);

  /// Whether a network's equations may be singular all the same: a loop has frequencies of its own,
  /// and springs in one direction may leave it free in the other.
  bool
  may_be_singular(const Domain &domain, Index network);
} // namespace arcwave::internal
