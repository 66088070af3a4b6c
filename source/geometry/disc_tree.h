#pragma once

#include "geometry/curve.h"

#include <functional>

namespace arcwave::internal
{
  /// A binary tree over discs, made by halving along the longer side of the box of their centres.
  class DiscTree
  {
  public:
    struct Cluster
    {
      /// Its members are order()[begin] to order()[end - 1].
      Index begin, end;
      /// Holds the discs of all its members.
      Disc  disc;
      Index parent;
      /// The second child follows the first. Zero for a leaf.
      Index first_child;
      Index depth;

      Index
      size() const
      {
        return end - begin;
      }

      bool
      is_leaf() const
      {
        return first_child == 0;
      }
    };

    DiscTree(const std::vector<Disc> &discs, Index leaf_size);

    /// Breadth first: the root is cluster 0, and parents come before their children.
    const std::vector<Cluster> &
    clusters() const
    {
      return all;
    }

    const Cluster &
    operator[](const Index cluster) const
    {
      return all[cluster];
    }

    const std::vector<Index> &
    order() const
    {
      return members;
    }

    /// The clusters of depth d are levels()[d] to levels()[d + 1] - 1.
    const std::vector<Index> &
    levels() const
    {
      return level_begin;
    }

    /// Calls `body` for every cluster, a level at a time and in parallel within a level.
    void
    sweep_up(const std::function<void(Index)> &body) const;
    void
    sweep_down(const std::function<void(Index)> &body) const;
    void
    sweep_level(Index depth, const std::function<void(Index)> &body) const;

    /// Covers every unordered pair of members once: by a pair of clusters for which `separated`
    /// holds, as high in the tree as possible, or else by a call of `close` with the two members.
    void
    for_each_pair(const std::function<bool(Index, Index)> &separated,
                  const std::function<void(Index, Index)> &close) const;

    /// Calls `visit` for the members of each leaf that reaches into `disc`.
    void
    for_each_near(const Disc                       &disc,
                  const std::function<void(Index)> &visit,
                  Index                             cluster = 0) const;

  private:
    std::vector<Cluster> all;
    std::vector<Index>   members;
    std::vector<Index>   level_begin;
  };

  /// The distance between two discs, negative if they overlap.
  inline double
  gap(const Disc &a, const Disc &b)
  {
    return magnitude(a.centre - b.centre) - a.radius - b.radius;
  }

  /// A disc that holds all the discs.
  Disc
  enclosing_disc(const std::vector<Disc> &discs);

  /// Calls `visit` for the pairs of discs that come within `margin` of each other.
  void
  for_each_close_pair(const std::vector<Disc>                 &discs,
                      double                                   margin,
                      const std::function<void(Index, Index)> &visit);
} // namespace arcwave::internal
