#pragma once

#include "geometry/box.h"
#include "geometry/disc_tree.h"

#include <array>

namespace arcwave::internal
{
  /// Which clusters of one depth are close to each other, and which are separated although their
  /// parents are not. Each cluster has a contour, and is separated from those that lie outside it,
  /// if it also lies outside theirs.
  struct ClusterPairs
  {
    /// The leaves must be at one depth. `leaf_boxes` count from `origin`.
    ClusterPairs(DiscTree tree, Planar origin, const std::vector<Box> &leaf_boxes);

    /// A pair by its place in one of the two lists of its depth.
    struct Place
    {
      bool  is_close;
      Index number;
    };

    struct Level
    {
      /// The lower number comes first.
      std::vector<std::array<Index, 2>> close, separated;
      /// For each close pair, the pairs of the children: child i of the first with child j of the
      /// second is at 2 i + j.
      std::vector<std::array<Place, 4>> parts;
    };

    Index
    first_leaf() const
    {
      return tree.levels()[levels.size() - 1];
    }

    DiscTree           tree;
    Planar             origin;
    std::vector<Box>   boxes, contours;
    std::vector<Level> levels;
    /// For each cluster that is no leaf, the pair of its children.
    std::vector<Place> siblings;
    /// Whether a cluster or an ancestor is separated from any other.
    std::vector<bool> has_far_field;

  private:
    Place
    add_pair(Index a, Index b);
  };
} // namespace arcwave::internal
