#include "geometry/disc_tree.h"

#include "base/parallel/threads.h"

#include <algorithm>
#include <numeric>

namespace arcwave::internal
{
  DiscTree::DiscTree(const std::vector<Disc> &discs, const Index leaf_size)
    : all{{0, discs.size(), {}, 0, 0, 0}}
    , members(discs.size())
  {
    std::iota(members.begin(), members.end(), 0);
    for (Index c = 0; c < all.size(); ++c)
      {
        const Cluster cluster = all[c];
        if (cluster.depth == level_begin.size())
          level_begin.push_back(c);
        const auto begin = members.begin() + static_cast<std::ptrdiff_t>(cluster.begin);
        const auto end   = members.begin() + static_cast<std::ptrdiff_t>(cluster.end);

        Planar low(infinity, infinity);
        Planar high = -low;
        for (auto member = begin; member != end; ++member)
          {
            const Planar p = discs[*member].centre;
            low            = {std::min(low.real(), p.real()), std::min(low.imag(), p.imag())};
            high           = {std::max(high.real(), p.real()), std::max(high.imag(), p.imag())};
          }
        Disc &disc  = all[c].disc;
        disc.centre = 0.5 * (low + high);
        for (auto member = begin; member != end; ++member)
          disc.radius = std::max(disc.radius, magnitude(discs[*member].centre - disc.centre) +
                                                discs[*member].radius);
        if (cluster.size() <= leaf_size)
          continue;

        const Planar axis =
          (high - low).real() >= (high - low).imag() ? Planar(1, 0) : Planar(0, 1);
        const Index half = cluster.size() / 2;
        std::nth_element(begin, begin + static_cast<std::ptrdiff_t>(half), end,
                         [&](const Index a, const Index b) {
                           return dot(discs[a].centre, axis) < dot(discs[b].centre, axis);
                         });
        all[c].first_child = all.size();
        all.push_back({cluster.begin, cluster.begin + half, {}, c, 0, cluster.depth + 1});
        all.push_back({cluster.begin + half, cluster.end, {}, c, 0, cluster.depth + 1});
      }
    level_begin.push_back(all.size());
  }

  void
  DiscTree::sweep_level(const Index depth, const std::function<void(Index)> &body) const
  {
    parallel_for(level_begin[depth + 1] - level_begin[depth],
                 [&](const Index i) { body(level_begin[depth] + i); });
  }

  void
  DiscTree::sweep_up(const std::function<void(Index)> &body) const
  {
    for (Index depth = level_begin.size() - 1; depth-- > 0;)
      sweep_level(depth, body);
  }

  void
  DiscTree::sweep_down(const std::function<void(Index)> &body) const
  {
    for (Index depth = 0; depth + 1 < level_begin.size(); ++depth)
      sweep_level(depth, body);
  }

  void
  DiscTree::for_each_pair(const std::function<bool(Index, Index)> &separated,
                          const std::function<void(Index, Index)> &close) const
  {
    std::vector<std::pair<Index, Index>> stack{{0, 0}};
    while (!stack.empty())
      {
        const auto [i, j] = stack.back();
        stack.pop_back();
        const Cluster &a = all[i];
        const Cluster &b = all[j];
        if (i != j && separated(i, j))
          continue;
        if (a.is_leaf() && b.is_leaf())
          for (Index p = a.begin; p < a.end; ++p)
            for (Index q = i == j ? p + 1 : b.begin; q < b.end; ++q)
              close(std::min(members[p], members[q]), std::max(members[p], members[q]));
        else if (i == j)
          stack.insert(stack.end(), {{a.first_child, a.first_child},
                                     {a.first_child + 1, a.first_child + 1},
                                     {a.first_child, a.first_child + 1}});
        else if (b.is_leaf() || (!a.is_leaf() && a.disc.radius > b.disc.radius))
          stack.insert(stack.end(), {{a.first_child, j}, {a.first_child + 1, j}});
        else
          stack.insert(stack.end(), {{i, b.first_child}, {i, b.first_child + 1}});
      }
  }

  void
  DiscTree::for_each_near(const Disc                       &disc,
                          const std::function<void(Index)> &visit,
                          const Index                       cluster) const
  {
    const Cluster &own = all[cluster];
    if (gap(own.disc, disc) > 0)
      return;
    if (own.is_leaf())
      for (Index member = own.begin; member < own.end; ++member)
        visit(members[member]);
    else
      for (Index child = 0; child < 2; ++child)
        for_each_near(disc, visit, own.first_child + child);
  }

  Disc
  enclosing_disc(const std::vector<Disc> &discs)
  {
    return discs.size() == 1 ? discs[0] : DiscTree(discs, discs.size())[0].disc;
  }

  void
  for_each_close_pair(const std::vector<Disc>                 &discs,
                      const double                             margin,
                      const std::function<void(Index, Index)> &visit)
  {
    const DiscTree tree(discs, 4);
    tree.for_each_pair(
      [&](const Index a, const Index b) { return gap(tree[a].disc, tree[b].disc) > margin; },
      [&](const Index i, const Index j) {
        if (gap(discs[i], discs[j]) <= margin)
          visit(i, j);
      });
  }
} // namespace arcwave::internal
