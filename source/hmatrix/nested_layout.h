#pragma once

#include "base/parallel/exchange.h"
#include "hmatrix/partition.h"

namespace arcwave::internal::hmatrix
{
  /// The layout of vectors that have some rows for each cluster, as the coefficients in nested
  /// bases do. A rank has the rows of the clusters that it owns, of their children, and of any
  /// others that it asks for.
  class NestedLayout
  {
  public:
    NestedLayout() = default;

    /// `sizes` must be right for all those clusters. The others are marked in `is_wanted`, which
    /// may be empty.
    NestedLayout(const Partition          &partition,
                 const std::vector<Index> &sizes,
                 const std::vector<bool>  &is_wanted);

    Index
    n_rows() const
    {
      return offsets.back();
    }

    Index
    offset(const Index cluster) const
    {
      return offsets[cluster];
    }

    Index
    size(const Index cluster) const
    {
      return offsets[cluster + 1] - offsets[cluster];
    }

    /// The rows of a cluster, or of n that follow each other.
    template <typename Number>
    BasicView<Number>
    part(const BasicView<Number> vectors, const Index cluster, const Index n = 1) const
    {
      return vectors.rows(offsets[cluster], offsets[cluster + n] - offsets[cluster]);
    }

    /// Calls `body` for this rank's clusters from the leaves up to the top, once the rows of their
    /// children have arrived. Collective.
    void
    sweep_up(View vectors, const std::function<void(Index)> &body) const;

    /// The transpose: what `body` adds to the rows of the children goes to their owners.
    void
    sweep_down(View vectors, const std::function<void(Index)> &body) const;

  private:
    std::vector<Index> offsets{0};
    /// By depth: the clusters of this rank, and what they need of their children.
    std::vector<std::vector<Index>> levels;
    std::vector<Exchange>           of_children;
  };
} // namespace arcwave::internal::hmatrix
