#pragma once

#include "hmatrix/cluster_tree.h"

#include <functional>

namespace arcwave::internal::hmatrix
{
  /// The block cluster tree of a symmetric matrix (Hackbusch 2015), above the diagonal. It starts
  /// from the pairs of a few top clusters, and from the pairs of siblings below those.
  struct BlockTree
  {
    struct Pair
    {
      /// The items of the first come before those of the second.
      std::array<Index, 2> clusters;
      /// The rank that stores the block. It owns one of the clusters.
      Index holder;
      bool  is_admissible;
      /// A pair that is not admissible is split into the pairs of the children, unless both are
      /// leaves. These follow each other, and come later in the list.
      Index first_part = 0, n_parts = 0;

      bool
      is_near_field() const
      {
        return !is_admissible && n_parts == 0;
      }
    };

    /// The top clusters are those at `top_depth`, and the leaves above it.
    BlockTree(const ClusterTree                       &tree,
              Index                                    top_depth,
              const std::function<bool(Index, Index)> &is_admissible);

    Index top_depth;
    /// In the order of their items.
    std::vector<Index> top;
    /// Those of the top clusters come first.
    std::vector<Pair> pairs;
    Index             n_top_pairs = 0;
    /// By cluster, from the top down: the pair of its children, if it has any.
    std::vector<Index> siblings;
    /// By cluster: whether it or an ancestor is in an admissible pair.
    std::vector<bool> has_far_field;
  };
} // namespace arcwave::internal::hmatrix
