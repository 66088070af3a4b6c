#include "hmatrix/factorization_plan.h"

#include "base/heuristics.h"

namespace arcwave::internal::hmatrix
{
  Factorization::Plan::Plan(Factorization                  &factors,
                            const std::vector<SparseEntry> &sparse,
                            const Update                   &update)
    : work(factors.nodes.size(), Work::renew)
    , needs_own_block(work.size())
    , places(work.size())
    , needs_pair(factors.partition->blocks.pairs.size())
    , renews_root(true)
  {
    const ClusterTree &tree   = factors.partition->tree;
    const BlockTree   &blocks = factors.partition->blocks;
    sort_into_blocks(factors, sparse);

    if (const Factorization *previous = update.previous.get();
        previous != nullptr && previous->settings == factors.settings &&
        factors.settings.threshold > 0)
      {
        for (const Index leaf : tree.leaves())
          work[leaf] = work_for_leaf(factors, leaf, update);

        // A leaf must pass on what its neighbours feel now.
        const std::vector<Work> own = work;
        for (const BlockTree::Pair &pair : blocks.pairs)
          if (const auto [a, b] = pair.clusters;
              pair.is_near_field() && (own[a] == Work::renew || own[b] == Work::renew))
            work[a] = work[b] = Work::renew;

        for (Index k = tree.size(); k-- > 0;)
          {
            if (!tree[k].is_leaf() && work[tree[k].first_child] != Work::renew &&
                work[tree[k].first_child + 1] != Work::renew)
              work[k] = Work::none;
            if (work[k] != Work::renew)
              factors.nodes[k] = previous->nodes[*previous->partition->tree.find(tree[k].key)];
          }
        renews_root = work[0] == Work::renew;
        if (!renews_root)
          std::tie(factors.root, factors.top_offsets) =
            std::tie(previous->root, previous->top_offsets);
      }
    find_needed_blocks(factors);
    factors.n_renewed = std::count(work.begin(), work.end(), Work::renew);
  }

  bool
  Factorization::Plan::keeps_passed_block(const Factorization &factors, const Index cluster)
  {
    return factors.settings.keeps_passed_blocks && !factors.partition->tree[cluster].is_leaf() &&
           factors.partition->tree[cluster].depth <= heuristics::deepest_kept_block;
  }

  void
  Factorization::Plan::sort_into_blocks(Factorization                  &factors,
                                        const std::vector<SparseEntry> &sparse)
  {
    const Partition &partition = *factors.partition;
    const auto       leaf_of   = [&](const Index row) {
      const std::vector<Index> &offsets = partition.patch_offsets;
      return partition
        .patches[std::upper_bound(offsets.begin(), offsets.end(), row) - offsets.begin() - 1]
        .leaf;
    };

    factors.sparse_versions.resize(work.size());
    for (const SparseEntry &entry : sparse)
      {
        const auto [row, column] = std::minmax(entry.row, entry.column);
        const std::array  leaves{leaf_of(row), leaf_of(column)};
        const SparseEntry local{row - partition.first_row(leaves[0]),
                                column - partition.first_row(leaves[1]), entry.value};
        sparse_blocks[leaves].push_back(local);
        // A sum does not depend on the order of the entries.
        for (const Index leaf : leaves)
          factors.sparse_versions[leaf] += fingerprint(0, local);
      }
  }

  Factorization::Plan::Work
  Factorization::Plan::work_for_leaf(const Factorization &factors,
                                     const Index          leaf,
                                     const Update        &update)
  {
    const Partition           &now = *factors.partition, &before = *update.previous->partition;
    const std::optional<Index> known = before.tree.find(now.tree[leaf].key);
    if (!known || !before.tree[*known].is_leaf())
      return Work::renew;

    const Partition::Extent &own = now.extents[leaf], &earlier = before.extents[*known];
    if (own.end_patch - own.first_patch != earlier.end_patch - earlier.first_patch)
      return Work::renew;

    bool has_grown = false;
    for (Index k = 0; k < own.end_patch - own.first_patch; ++k)
      {
        const Patch &patch = now.patches[own.first_patch + k],
                    &was   = before.patches[earlier.first_patch + k];
        if (patch.version != was.version && !(update.extends_leaves && patch.only_grows &&
                                              patch.id == was.id && patch.size > was.size))
          return Work::renew;
        has_grown = has_grown || patch.size > was.size;
      }
    if (!has_grown)
      return factors.sparse_versions[leaf] == update.previous->sparse_versions[*known] ?
               Work::none :
               Work::renew;

    for (Index k = 0; k < own.end_patch - own.first_patch; ++k)
      for (Index i = 0; i < before.patches[earlier.first_patch + k].size; ++i)
        places[leaf].push_back(now.patch_offsets[own.first_patch + k] - now.first_row(leaf) + i);
    return Work::extend;
  }

  void
  Factorization::Plan::find_needed_blocks(const Factorization &factors)
  {
    const ClusterTree &tree   = factors.partition->tree;
    const BlockTree   &blocks = factors.partition->blocks;
    for (Index k = 0; k < tree.size(); ++k)
      if (tree[k].is_leaf() || tree[k].depth >= blocks.top_depth)
        {
          const bool is_passed =
            tree[k].depth > blocks.top_depth ? needs_own_block[tree[k].parent] : renews_root;
          needs_own_block[k] =
            work[k] != Work::none || (is_passed && !keeps_passed_block(factors, k));
          if (needs_own_block[k] && !tree[k].is_leaf())
            needs_pair[blocks.siblings[k]] = true;
        }

    for (Index number = 0; number < blocks.pairs.size(); ++number)
      {
        const BlockTree::Pair &pair = blocks.pairs[number];
        for (const Index k : pair.clusters)
          if ((number < blocks.n_top_pairs && renews_root) ||
              (work[k] == Work::renew && !tree[k].is_leaf() && !pair.is_admissible))
            needs_pair[number] = true;
        for (Index part = 0; needs_pair[number] && part < pair.n_parts; ++part)
          needs_pair[pair.first_part + part] = true;
      }
  }
} // namespace arcwave::internal::hmatrix
