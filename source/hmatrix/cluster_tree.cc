#include "hmatrix/cluster_tree.h"

#include <numeric>

namespace arcwave::internal::hmatrix
{
  namespace
  {
    Index
    weight_of(const std::vector<ClusterTree::Item> &items, const Index *begin, const Index *end)
    {
      return std::accumulate(begin, end, Index(0), [&](const Index sum, const Index item) {
        return sum + items[item].weight;
      });
    }
  } // namespace

  ClusterTree::ClusterTree(const std::vector<Item> &items,
                           const Index              leaf_weight,
                           const Index              n_ranks,
                           const ClusterTree       *previous)
    : clusters{{0, items.size()}}
    , items_in_order(items.size())
  {
    std::iota(items_in_order.begin(), items_in_order.end(), 0);
    for (Index k = 0; k < size(); ++k)
      {
        Cluster &cluster = clusters[k];
        by_key.emplace(cluster.key, k);
        if (cluster.depth == level_begin.size())
          level_begin.push_back(k);

        const std::optional<Index> known =
          previous != nullptr ? previous->find(cluster.key) : std::nullopt;
        if (known && !(*previous)[*known].is_leaf())
          {
            cluster.axis = (*previous)[*known].axis;
            cluster.cut  = (*previous)[*known].cut;
            if (split(k, items))
              continue;
          }
        if (const Index weight =
              weight_of(items, order().data() + cluster.begin, order().data() + cluster.end);
            weight > (known ? 2 : 1) * leaf_weight)
          {
            choose_cut(cluster, items, weight);
            if (split(k, items))
              continue;
          }
        std::sort(items_in_order.data() + cluster.begin, items_in_order.data() + cluster.end);
        leaf_clusters.push_back(k);
      }
    level_begin.push_back(size());

    std::sort(leaf_clusters.begin(), leaf_clusters.end(),
              [&](const Index a, const Index b) { return clusters[a].begin < clusters[b].begin; });
    choose_owners(items, n_ranks, previous);
  }

  std::optional<Index>
  ClusterTree::find(const Fingerprint key) const
  {
    const auto found = by_key.find(key);
    return found != by_key.end() ? std::optional(found->second) : std::nullopt;
  }

  bool
  ClusterTree::split(const Index k, const std::vector<Item> &items)
  {
    const Cluster parent = clusters[k];
    Index *const  all    = items_in_order.data();
    const Index   middle = std::partition(all + parent.begin, all + parent.end,
                                          [&](const Index item) {
                                          return items[item].centre[parent.axis] < parent.cut;
                                        }) -
                         all;
    if (middle == parent.begin || middle == parent.end)
      return false;

    clusters[k].first_child = size();
    clusters.push_back(
      {parent.begin, middle, k, parent.depth + 1, 0, 0, fingerprint(parent.key, 1)});
    clusters.push_back({middle, parent.end, k, parent.depth + 1, 0, 0, fingerprint(parent.key, 2)});
    return true;
  }

  void
  ClusterTree::choose_cut(Cluster &cluster, const std::vector<Item> &items, const Index weight)
  {
    Box centres;
    for (Index k = cluster.begin; k < cluster.end; ++k)
      centres.include({items[order()[k]].centre, items[order()[k]].centre});
    cluster.axis = centres.longest_axis();
    cluster.cut  = -infinity;

    std::vector<std::pair<double, Index>> sorted;
    for (Index k = cluster.begin; k < cluster.end; ++k)
      sorted.emplace_back(items[order()[k]].centre[cluster.axis], items[order()[k]].weight);
    std::sort(sorted.begin(), sorted.end());

    Index least_imbalance = weight;
    for (Index k = 1, below = sorted[0].second; k < sorted.size(); below += sorted[k++].second)
      if (const double cut = (sorted[k - 1].first + sorted[k].first) / 2; cut > sorted[k - 1].first)
        if (const Index imbalance = std::max(2 * below, weight) - std::min(2 * below, weight);
            imbalance < least_imbalance)
          {
            least_imbalance = imbalance;
            cluster.cut     = cut;
          }
  }

  void
  ClusterTree::choose_owners(const std::vector<Item> &items,
                             const Index              n_ranks,
                             const ClusterTree       *previous)
  {
    const Index total  = weight_of(items, order().data(), order().data() + order().size());
    Index       before = 0;
    for (const Index leaf : leaves())
      {
        const Index weight = weight_of(items, order().data() + clusters[leaf].begin,
                                       order().data() + clusters[leaf].end);
        clusters[leaf].owner =
          std::min(n_ranks, leaves().size()) * (2 * before + weight) / (2 * total + 1);
        before += weight;

        std::optional<Index> known;
        for (Index k = leaf; previous != nullptr && !known; k = clusters[k].parent)
          known = previous->find(clusters[k].key);
        if (known)
          clusters[leaf].owner = (*previous)[*known].owner;
      }
    for (Index k = size(); k-- > 0;)
      if (!clusters[k].is_leaf())
        clusters[k].owner = clusters[clusters[k].first_child].owner;
  }
} // namespace arcwave::internal::hmatrix
