#include "compression/cluster_pairs.h"

#include "base/invariant.h"

namespace arcwave::internal
{
  namespace
  {
    /// From a cluster's box to its contour, over the longer side. Wider means lower ranks but more
    /// close pairs. Up to a half, those of a regular grid are only the ones that touch.
    constexpr double margin_share = 0.35;
  } // namespace

  ClusterPairs::ClusterPairs(DiscTree                given,
                             const Planar            origin,
                             const std::vector<Box> &leaf_boxes)
    : tree(std::move(given))
    , origin(origin)
    , boxes(tree.clusters().size())
    , contours(boxes.size())
    , levels(tree.levels().size() - 1)
    , has_far_field(boxes.size())
  {
    ARCWAVE_ASSERT(first_leaf() + leaf_boxes.size() == boxes.size() &&
                   leaf_boxes.size() == first_leaf() + 1);
    for (Index k = boxes.size(); k-- > 0;)
      {
        if (tree[k].is_leaf())
          boxes[k] = leaf_boxes[k - first_leaf()];
        contours[k] = boxes[k].widened(margin_share * boxes[k].longer_side());
        boxes[tree[k].parent].include(boxes[k]);
      }

    for (Index depth = 0; depth + 1 < levels.size(); ++depth)
      {
        for (Index k = tree.levels()[depth]; k < tree.levels()[depth + 1]; ++k)
          siblings.push_back(add_pair(tree[k].first_child, tree[k].first_child + 1));
        for (const auto &[a, b] : levels[depth].close)
          {
            std::array<Place, 4> &parts = levels[depth].parts.emplace_back();
            for (Index part = 0; part < parts.size(); ++part)
              parts[part] =
                add_pair(tree[a].first_child + part / 2, tree[b].first_child + part % 2);
          }
      }
    for (Index k = 1; k < boxes.size(); ++k)
      has_far_field[k] = has_far_field[k] || has_far_field[tree[k].parent];
  }

  ClusterPairs::Place
  ClusterPairs::add_pair(const Index a, const Index b)
  {
    const bool is_close = contours[a].meets(boxes[b]) || contours[b].meets(boxes[a]);
    Level     &level    = levels[tree[a].depth];
    auto      &list     = is_close ? level.close : level.separated;
    list.push_back({{a, b}});
    if (!is_close)
      has_far_field[a] = has_far_field[b] = true;
    return {is_close, list.size() - 1};
  }
} // namespace arcwave::internal
