#pragma once

#include "base/parallel/communicator.h"
#include "hmatrix/block_tree.h"
#include "hmatrix/generator.h"

namespace arcwave::internal::hmatrix
{
  /// How an H2Matrix is cut into blocks, and who holds them. Every rank knows all of it.
  struct Partition
  {
    /// A cluster's box holds that of the `previous` partition, which may be null. So it stays as it
    /// is while the supports of its functions shrink.
    Partition(ClusterTree      tree,
              const Generator &generator,
              Admissibility    admissibility,
              Index            top_depth,
              Communicator     ranks,
              const Partition *previous);

    /// What a cluster consists of.
    struct Extent
    {
      Index first_patch, end_patch;
      Box   box;
      /// The least among its patches, and for the accuracy among those of its neighbours too.
      double accuracy = 1, least_energy = 1;
    };

    Index
    first_row(const Index cluster) const
    {
      return patch_offsets[extents[cluster].first_patch];
    }

    Index
    n_rows(const Index cluster) const
    {
      return patch_offsets[extents[cluster].end_patch] - first_row(cluster);
    }

    /// The rows of a patch among those of its leaf.
    template <typename Number>
    BasicView<Number>
    part_of_leaf(const BasicView<Number> vectors, const Index patch) const
    {
      return vectors.rows(patch_offsets[patch] - first_row(patches[patch].leaf),
                          patches[patch].size);
    }

    /// The entries between two patches, in the block of their leaves.
    template <typename Number>
    BasicView<Number>
    part_of_leaves(const BasicView<Number> block, const Index i, const Index j) const
    {
      return part_of_leaf(block, i).columns(patch_offsets[j] - first_row(patches[j].leaf),
                                            patches[j].size);
    }

    bool
    owns(const Index cluster) const
    {
      return tree[cluster].owner == ranks.rank();
    }

    /// The rows of a leaf in a vector that has this rank's rows alone.
    template <typename Number>
    BasicView<Number>
    own_part(const BasicView<Number> vectors, const Index leaf) const
    {
      return vectors.rows(first_row(leaf) - own_rows[0], n_rows(leaf));
    }

    ClusterTree        tree;
    Admissibility      admissibility;
    Communicator       ranks;
    std::vector<Patch> patches;
    /// The first row of each patch, and then the size of the matrix.
    std::vector<Index> patch_offsets;
    /// By cluster.
    std::vector<Extent> extents;
    BlockTree           blocks;
    /// The first row that this rank owns, and the one after its last.
    std::array<Index, 2> own_rows{};
  };
} // namespace arcwave::internal::hmatrix
