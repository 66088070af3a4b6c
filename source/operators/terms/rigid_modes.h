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

    /// Component `a` of the displacement at origin + offset.
    double
    at(const Planar origin, const Planar offset, const Index a) const
    {
      const Planar moved =
        translation + rotation * imaginary_unit * (origin - region->disc.centre + offset);
      return a == 0 ? moved.real() : moved.imag();
    }
  };

  /// Those of one of the domain's loose regions, each of about the size 1.
  std::vector<FreeMotion>
  rigid_motions(const Domain &domain, const Region &region);

  /// Those of the regions that a network bounds. Waves have none.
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
    /// What the entries were divided by.
    double norm;
  };

  std::vector<RigidModeConstraint>
  rigid_mode_constraints(const Discretization &space, const std::vector<FreeMotion> &motions);

  /// Those of all free motions, in the order of the networks.
  std::vector<RigidModeConstraint>
  rigid_mode_constraints(const Discretization &space);

  /// Whether a network's equations may be singular all the same: a loop has frequencies of its own,
  /// and springs in one direction may leave it free in the other.
  bool
  may_be_singular(const Domain &domain, Index network);
} // namespace arcwave::internal
