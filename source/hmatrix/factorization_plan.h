#pragma once

#include "hmatrix/factorization.h"

#include <map>

namespace arcwave::internal::hmatrix
{
  /// The work that a Factorization takes, given the one before. All ranks come to the same plan.
  struct Factorization::Plan
  {
    enum class Work
    {
      none,
      /// The leaf keeps V, and eliminates its new unknowns.
      extend,
      renew
    };

    /// Takes the nodes and the root that stay into `factors`.
    Plan(Factorization &factors, const std::vector<SparseEntry> &sparse, const Update &update);

    /// Whether a cluster stores V^T D V.
    static bool
    keeps_passed_block(const Factorization &factors, Index cluster);

    /// All by cluster.
    std::vector<Work> work;
    /// Whether its block D is formed.
    std::vector<bool> needs_own_block;
    /// For a leaf that is extended, the new place of each of its earlier unknowns.
    std::vector<std::vector<Index>> places;

    /// By pair of the BlockTree: whether its block is formed.
    std::vector<bool> needs_pair;
    bool              renews_root = false;

    /// By pair of leaves in the order of the rows, and counted within those.
    std::map<std::array<Index, 2>, std::vector<SparseEntry>> sparse_blocks;

  private:
    void
    sort_into_blocks(Factorization &factors, const std::vector<SparseEntry> &sparse);

    Work
    work_for_leaf(const Factorization &factors, Index leaf, const Update &update);

    void
    find_needed_blocks(const Factorization &factors);
  };
} // namespace arcwave::internal::hmatrix
