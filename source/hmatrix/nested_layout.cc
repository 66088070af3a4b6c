#include "hmatrix/nested_layout.h"

#include "base/parallel/threads.h"

namespace arcwave::internal::hmatrix
{
  NestedLayout::NestedLayout(const Partition          &partition,
                             const std::vector<Index> &sizes,
                             const std::vector<bool>  &is_wanted)
    : levels(partition.tree.n_levels())
    , of_children(levels.size(), Exchange(partition.ranks))
  {
    const ClusterTree &tree      = partition.tree;
    const Index        top_depth = partition.blocks.top_depth;
    for (Index k = 0; k < tree.size(); ++k)
      {
        const bool has_parent = tree[k].depth > top_depth;
        const bool is_held = partition.owns(k) || (has_parent && partition.owns(tree[k].parent)) ||
                             (!is_wanted.empty() && is_wanted[k]);
        offsets.push_back(offsets.back() + (is_held ? sizes[k] : 0));

        if (partition.owns(k) && (tree[k].is_leaf() || tree[k].depth >= top_depth))
          levels[tree[k].depth].push_back(k);
        if (has_parent)
          of_children[tree[k].depth - 1].share(offset(k), size(k), tree[k].owner,
                                               tree[tree[k].parent].owner);
      }
  }

  void
  NestedLayout::sweep_up(const View vectors, const std::function<void(Index)> &body) const
  {
    for (Index depth = levels.size(); depth-- > 0;)
      {
        of_children[depth].fetch(vectors);
        parallel_for(levels[depth].size(), [&](const Index i) { body(levels[depth][i]); });
      }
  }

  void
  NestedLayout::sweep_down(const View vectors, const std::function<void(Index)> &body) const
  {
    for (Index depth = 0; depth < levels.size(); ++depth)
      {
        parallel_for(levels[depth].size(), [&](const Index i) { body(levels[depth][i]); });
        of_children[depth].give_back(vectors);
      }
  }
} // namespace arcwave::internal::hmatrix
