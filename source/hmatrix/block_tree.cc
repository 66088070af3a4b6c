#include "hmatrix/block_tree.h"

namespace arcwave::internal::hmatrix
{
  BlockTree::BlockTree(const ClusterTree                       &tree,
                       const Index                              top_depth,
                       const std::function<bool(Index, Index)> &is_admissible)
    : top_depth(top_depth)
    , siblings(tree.size())
    , has_far_field(tree.size())
  {
    const auto add = [&](const Index a, const Index b) {
      // A fingerprint deals the pairs evenly, and alike in the next tree.
      const Index holder =
        tree[(fingerprint(tree[a].key, tree[b].key) >> 32U) % 2 == 0 ? a : b].owner;
      if (pairs.emplace_back(Pair{{{a, b}}, holder, is_admissible(a, b)}).is_admissible)
        has_far_field[a] = has_far_field[b] = true;
    };

    for (Index k = 0; k < tree.size(); ++k)
      if (tree[k].depth == top_depth || (tree[k].depth < top_depth && tree[k].is_leaf()))
        top.push_back(k);
    std::sort(top.begin(), top.end(),
              [&](const Index a, const Index b) { return tree[a].begin < tree[b].begin; });
    for (Index i = 0; i < top.size(); ++i)
      for (Index j = i + 1; j < top.size(); ++j)
        add(top[i], top[j]);
    n_top_pairs = pairs.size();

    for (Index k = 0; k < tree.size(); ++k)
      if (tree[k].depth >= top_depth && !tree[k].is_leaf())
        {
          siblings[k] = pairs.size();
          add(tree[k].first_child, tree[k].first_child + 1);
        }

    for (Index number = 0; number < pairs.size(); ++number)
      if (const auto [a, b] = pairs[number].clusters;
          !pairs[number].is_admissible && !(tree[a].is_leaf() && tree[b].is_leaf()))
        {
          const Index first = pairs.size();
          for (Index i = 0; i < (tree[a].is_leaf() ? 1 : 2); ++i)
            for (Index j = 0; j < (tree[b].is_leaf() ? 1 : 2); ++j)
              add(tree[a].is_leaf() ? a : tree[a].first_child + i,
                  tree[b].is_leaf() ? b : tree[b].first_child + j);
          pairs[number].first_part = first;
          pairs[number].n_parts    = pairs.size() - first;
        }

    for (Index k = 1; k < tree.size(); ++k)
      has_far_field[k] = has_far_field[k] || has_far_field[tree[k].parent];
  }
} // namespace arcwave::internal::hmatrix
