#pragma once

#include "base/fingerprint.h"
#include "hmatrix/box.h"

#include <optional>
#include <unordered_map>
#include <vector>

namespace arcwave::internal::hmatrix
{
  /// A binary tree made by recursive coordinate bisection, which also deals the clusters out to the
  /// ranks. A tree that follows another keeps its cuts and its owners, so that a local change of
  /// the items leaves all other clusters as they were.
  class ClusterTree
  {
  public:
    struct Item
    {
      Point centre;
      Index weight;
    };

    struct Cluster
    {
      /// Its items are order()[begin] to order()[end - 1].
      Index begin = 0, end = 0;
      Index parent = 0, depth = 0;
      /// The second child follows the first. Zero for a leaf.
      Index first_child = 0;
      Index owner       = 0;
      /// The way to it from the root, by which the next tree knows it.
      Fingerprint key = 0;
      /// The first child has the items whose coordinate along `axis` is below `cut`.
      Index  axis = 0;
      double cut  = 0;

      bool
      is_leaf() const
      {
        return first_child == 0;
      }

      std::array<Index, 2>
      children() const
      {
        return {{first_child, first_child + 1}};
      }
    };

    /// A cluster is split if it weighs more than `leaf_weight`, but a leaf of the `previous` tree
    /// only at twice that. `previous` may be null.
    ClusterTree(const std::vector<Item> &items,
                Index                    leaf_weight,
                Index                    n_ranks,
                const ClusterTree       *previous);

    Index
    size() const
    {
      return clusters.size();
    }

    /// Breadth first, from the root, which is cluster 0.
    const Cluster &
    operator[](const Index cluster) const
    {
      return clusters[cluster];
    }

    std::optional<Index>
    find(Fingerprint key) const;

    const std::vector<Index> &
    order() const
    {
      return items_in_order;
    }

    /// In the order of their items. Each rank owns one run of them.
    const std::vector<Index> &
    leaves() const
    {
      return leaf_clusters;
    }

    Index
    n_levels() const
    {
      return level_begin.size() - 1;
    }

    /// The clusters of a depth are those from this one to that of the next depth.
    Index
    first_at(const Index depth) const
    {
      return level_begin[depth];
    }

  private:
    /// Appends the children of a cluster, unless that leaves one empty.
    bool
    split(Index cluster, const std::vector<Item> &items);

    void
    choose_cut(Cluster &cluster, const std::vector<Item> &items, Index weight);

    void
    choose_owners(const std::vector<Item> &items, Index n_ranks, const ClusterTree *previous);

    std::vector<Cluster>                   clusters;
    std::vector<Index>                     items_in_order, leaf_clusters, level_begin;
    std::unordered_map<Fingerprint, Index> by_key;
  };
} // namespace arcwave::internal::hmatrix
