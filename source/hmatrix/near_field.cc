#include "hmatrix/near_field.h"

#include "base/parallel/threads.h"

namespace arcwave::internal::hmatrix
{
  namespace
  {
    /// Calls visit(row patch, column patch) for the pairs between two leaves, or within one.
    template <typename Visit>
    void
    for_each_patch_pair(const Partition           &partition,
                        const std::array<Index, 2> leaves,
                        const Visit               &visit)
    {
      const Partition::Extent &rows    = partition.extents[leaves[0]],
                              &columns = partition.extents[leaves[1]];
      for (Index i = rows.first_patch; i < rows.end_patch; ++i)
        for (Index j = std::max(columns.first_patch, i + 1); j < columns.end_patch; ++j)
          visit(i, j);
    }

    /// For each patch, its number in another partition.
    std::vector<std::optional<Index>>
    numbers_in(const Partition &other, const std::vector<Patch> &patches)
    {
      std::unordered_map<Fingerprint, Index> by_id;
      for (Index patch = 0; patch < other.patches.size(); ++patch)
        by_id.emplace(other.patches[patch].id, patch);
      std::vector<std::optional<Index>> numbers(patches.size());
      for (Index patch = 0; patch < patches.size(); ++patch)
        if (const auto found = by_id.find(patches[patch].id); found != by_id.end())
          numbers[patch] = found->second;
      return numbers;
    }
  } // namespace

  NearField::NearField(const Partition &partition, const NearField *previous)
    : partition(partition)
    , diagonals(partition.patches.size())
    , is_unchanged(diagonals.size())
    , ghosts(partition.ranks)
  {
    const auto hold = [&](const Index i, const Index j) { held.push_back({{{i, j}}, nullptr}); };
    for (const Index leaf : partition.tree.leaves())
      if (partition.owns(leaf))
        for_each_patch_pair(partition, {{leaf, leaf}}, hold);
    for (const BlockTree::Pair &pair : partition.blocks.pairs)
      if (pair.is_near_field() && pair.holder == partition.ranks.rank())
        for_each_patch_pair(partition, pair.clusters, hold);
    std::sort(held.begin(), held.end(),
              [](const Coupling &a, const Coupling &b) { return a.patches < b.patches; });
    lay_out_vectors();

    if (previous == nullptr)
      return;
    const std::vector<std::optional<Index>> before =
      numbers_in(previous->partition, partition.patches);
    for (Index patch = 0; patch < before.size(); ++patch)
      if (before[patch])
        {
          diagonals[patch] = partition.owns(partition.patches[patch].leaf) ?
                               previous->diagonals[*before[patch]] :
                               nullptr;
          is_unchanged[patch] =
            previous->partition.patches[*before[patch]].version == partition.patches[patch].version;
        }
    for (auto &[patches, block] : held)
      if (before[patches[0]] && before[patches[1]])
        if (const Coupling *earlier = previous->find({{*before[patches[0]], *before[patches[1]]}}))
          block = earlier->block;
  }

  void
  NearField::lay_out_vectors()
  {
    const ClusterTree &tree = partition.tree;
    std::vector<bool>  is_held(tree.size());
    for (const BlockTree::Pair &pair : partition.blocks.pairs)
      if (pair.is_near_field() && pair.holder == partition.ranks.rank())
        is_held[pair.clusters[0]] = is_held[pair.clusters[1]] = true;

    for (const Patch &patch : partition.patches)
      {
        offsets.push_back(offsets.back() +
                          (is_held[patch.leaf] || partition.owns(patch.leaf) ? patch.size : 0));
        if (tree[patch.leaf].owner < partition.ranks.rank())
          first_own_row = offsets.back();
      }
    for (const BlockTree::Pair &pair : partition.blocks.pairs)
      for (const Index leaf : pair.clusters)
        if (pair.is_near_field())
          ghosts.share(offsets[partition.extents[leaf].first_patch], partition.n_rows(leaf),
                       tree[leaf].owner, pair.holder);
  }

  void
  NearField::assemble(const Generator &generator, Monitor &monitor)
  {
    {
      Monitor::Phase phase(monitor, "diagonal blocks", diagonals.size());
      parallel_for(diagonals.size(), [&](const Index patch) {
        if (partition.owns(partition.patches[patch].leaf) &&
            !(diagonals[patch] && is_unchanged[patch]))
          diagonals[patch] = generator.diagonal_block(patch, diagonals[patch]);
        phase.advance();
      });
    }
    Monitor::Phase phase(monitor, "near field", held.size());
    parallel_for(held.size(), [&](const Index k) {
      if (auto &[patches, block] = held[k];
          !(block && is_unchanged[patches[0]] && is_unchanged[patches[1]]))
        block = generator.block(patches[0], patches[1], block);
      phase.advance();
    });
  }

  const NearField::Coupling *
  NearField::find(const std::array<Index, 2> patches) const
  {
    const auto found = std::partition_point(
      held.begin(), held.end(), [&](const Coupling &one) { return one.patches < patches; });
    return found != held.end() && found->patches == patches ? &*found : nullptr;
  }

  template <typename Visit>
  void
  NearField::for_each_block(const std::array<Index, 2> leaves, const Visit &visit) const
  {
    const Coupling *next = nullptr;
    for_each_patch_pair(partition, leaves, [&](const Index i, const Index j) {
      next = next != nullptr && next->patches[0] == i ? next + 1 : find({{i, j}});
      visit(*next->block, i, j);
    });
  }

  template <typename Number>
  BasicMatrix<Number>
  NearField::own_entries(const Index leaf) const
  {
    BasicMatrix<Number> entries(partition.n_rows(leaf), partition.n_rows(leaf));
    for (Index patch = partition.extents[leaf].first_patch;
         patch < partition.extents[leaf].end_patch; ++patch)
      diagonals[patch]->entries.copy_to(partition.part_of_leaves(entries.view(), patch, patch));
    for_each_block({{leaf, leaf}}, [&](const Block &block, const Index i, const Index j) {
      block.copy_to(partition.part_of_leaves(entries.view(), i, j));
      transpose_into<Number>(partition.part_of_leaves(entries.view(), i, j),
                             partition.part_of_leaves(entries.view(), j, i));
    });
    return entries;
  }

  template <typename Number>
  PlainBlock<Number>
  NearField::entries_between(const std::array<Index, 2> leaves, const double negligible) const
  {
    const Partition::Extent &rows    = partition.extents[leaves[0]],
                            &columns = partition.extents[leaves[1]];
    const std::array<Index, 2> shape{{partition.n_rows(leaves[0]), partition.n_rows(leaves[1])}};
    if (rows.end_patch == rows.first_patch + 1 && columns.end_patch == columns.first_patch + 1)
      return find({{rows.first_patch, columns.first_patch}})
        ->block->plain<Number>(shape, negligible);

    BasicMatrix<Number> entries(shape[0], shape[1]);
    for_each_block(leaves, [&](const Block &block, const Index i, const Index j) {
      block.copy_to(partition.part_of_leaves(entries.view(), i, j));
    });
    return {std::move(entries), {}};
  }

  void
  NearField::add_product(const ConstView x, const View y) const
  {
    const auto part = [&](const auto vectors, const Index patch) {
      return vectors.rows(offsets[patch], offsets[patch + 1] - offsets[patch]);
    };

    Matrix given(n_inner_rows(), x.n_columns), sums(n_inner_rows(), x.n_columns);
    copy(x, given.view().rows(first_own_row, x.n_rows));
    ghosts.fetch(given);

    parallel_for(diagonals.size(), [&](const Index patch) {
      if (diagonals[patch])
        diagonals[patch]->entries.add_product(part(given.view(), patch), part(sums.view(), patch));
    });
    parallel_accumulate(held.size(), sums, [&](const Index k, const View sum) {
      const auto [i, j] = held[k].patches;
      held[k].block->add_symmetric_pair(part(given.view(), i), part(given.view(), j), part(sum, i),
                                        part(sum, j));
    });

    ghosts.give_back(sums);
    add(1, sums.view().rows(first_own_row, y.n_rows), y);
  }

  Index
  NearField::n_bytes() const
  {
    Index n = 0;
    for (const auto &diagonal : diagonals)
      n += diagonal ? diagonal->entries.n_bytes() : 0;
    for (const Coupling &coupling : held)
      n += coupling.block->n_bytes();
    return n;
  }

  Index
  NearField::n_entries() const
  {
    Index n = 0;
    for (const auto &diagonal : diagonals)
      n += diagonal ? diagonal->entries.n_rows() * diagonal->entries.n_rows() : 0;
    for (const auto &[patches, block] : held)
      n += 2 * std::min(block->n_rows(), partition.patches[patches[0]].size) *
           std::min(block->n_columns(), partition.patches[patches[1]].size);
    return n;
  }

  template RealMatrix   NearField::own_entries(Index) const;
  template SingleMatrix NearField::own_entries(Index) const;
  template Matrix       NearField::own_entries(Index) const;
  template PlainBlock<double>
  NearField::entries_between(std::array<Index, 2>, double) const;
  template PlainBlock<Single>
  NearField::entries_between(std::array<Index, 2>, double) const;
  template PlainBlock<Complex>
  NearField::entries_between(std::array<Index, 2>, double) const;
} // namespace arcwave::internal::hmatrix
