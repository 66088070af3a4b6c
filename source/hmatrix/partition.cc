#include "hmatrix/partition.h"

#include "base/invariant.h"

namespace arcwave::internal::hmatrix
{
  namespace
  {
    template <typename Part>
    void
    include(const Part &part, Partition::Extent &whole)
    {
      whole.box.include(part.box);
      whole.accuracy     = std::min(whole.accuracy, part.accuracy);
      whole.least_energy = std::min(whole.least_energy, part.least_energy);
    }

    std::vector<Partition::Extent>
    extents_of(const ClusterTree        &tree,
               const std::vector<Patch> &patches,
               const Partition          *previous)
    {
      std::vector<Partition::Extent> extents(tree.size());
      Index                          patch = 0;
      for (const Index leaf : tree.leaves())
        {
          extents[leaf].first_patch = patch;
          for (; patch < patches.size() && patches[patch].leaf == leaf; ++patch)
            include(patches[patch], extents[leaf]);
          extents[leaf].end_patch = patch;
        }
      ARCWAVE_ASSERT(patch == patches.size());

      for (Index k = tree.size(); k-- > 0;)
        {
          if (!tree[k].is_leaf())
            {
              const auto [first, second] = tree[k].children();
              extents[k]                 = extents[first];
              extents[k].end_patch       = extents[second].end_patch;
              include(extents[second], extents[k]);
            }
          if (const std::optional<Index> known =
                previous != nullptr ? previous->tree.find(tree[k].key) : std::nullopt)
            extents[k].box.include(previous->extents[*known].box);
        }
      return extents;
    }

    BlockTree
    blocks_of(const ClusterTree                    &tree,
              const std::vector<Partition::Extent> &extents,
              const Generator                      &generator,
              const Admissibility                  &admissibility,
              const Index                           top_depth)
    {
      std::vector<bool> repays(tree.size());
      for (Index k = 0; k < tree.size(); ++k)
        repays[k] =
          generator.repays_skeleton(extents[k].first_patch, extents[k].end_patch, extents[k].box);
      return {tree, top_depth, [&](const Index a, const Index b) {
                return repays[a] && repays[b] && admissibility(extents[a].box, extents[b].box);
              }};
    }
  } // namespace

  Partition::Partition(ClusterTree         given,
                       const Generator    &generator,
                       const Admissibility admissibility,
                       const Index         top_depth,
                       Communicator        communicator,
                       const Partition    *previous)
    : tree(std::move(given))
    , admissibility(admissibility)
    , ranks(std::move(communicator))
    , patches(generator.patches())
    , patch_offsets{0}
    , extents(extents_of(tree, patches, previous))
    , blocks(blocks_of(tree, extents, generator, admissibility, top_depth))
  {
    // A near-null mode feels no error of a field that all of its parts see alike. That does not
    // hold for the skeleton of a neighbour, which some of them use and others do not.
    const std::vector<Extent> own = extents;
    for (const BlockTree::Pair &pair : blocks.pairs)
      for (const Index side : {0, 1})
        if (double &accuracy = extents[pair.clusters[side]].accuracy; !pair.is_admissible)
          accuracy = std::min(accuracy, own[pair.clusters[1 - side]].accuracy);

    for (const Patch &patch : patches)
      patch_offsets.push_back(patch_offsets.back() + patch.size);
    for (const Index leaf : tree.leaves())
      {
        own_rows[0] += tree[leaf].owner < ranks.rank() ? n_rows(leaf) : 0;
        own_rows[1] += tree[leaf].owner <= ranks.rank() ? n_rows(leaf) : 0;
        ARCWAVE_ASSERT(!owns(leaf) || own_rows[1] == first_row(leaf) + n_rows(leaf));
      }
  }
} // namespace arcwave::internal::hmatrix
