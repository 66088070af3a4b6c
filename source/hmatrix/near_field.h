#pragma once

#include "base/parallel/exchange.h"
#include "base/parallel/monitor.h"
#include "hmatrix/partition.h"

namespace arcwave::internal::hmatrix
{
  /// The blocks of the patches of each leaf, and of each pair of leaves that is not admissible.
  class NearField
  {
  public:
    struct Coupling
    {
      /// The lower number comes first, and has the rows.
      std::array<Index, 2>         patches;
      std::shared_ptr<const Block> block;
    };

    /// Takes from `previous`, which may be null, the blocks between patches that are still there.
    /// Keeps the reference to the partition.
    NearField(const Partition &partition, const NearField *previous);

    /// Makes the blocks that are missing or out of date.
    void
    assemble(const Generator &generator, Monitor &monitor);

    /// For a patch of this rank.
    const Generator::DiagonalBlock &
    diagonal(const Index patch) const
    {
      return *diagonals[patch];
    }

    /// Those that this rank holds, in ascending order.
    const std::vector<Coupling> &
    couplings() const
    {
      return held;
    }

    /// All entries of one of this rank's leaves.
    template <typename Number>
    BasicMatrix<Number>
    own_entries(Index leaf) const;

    /// Those between two leaves, on the holder of their pair. A block of low rank stays factored,
    /// and loses what is `negligible`.
    template <typename Number>
    PlainBlock<Number>
    entries_between(std::array<Index, 2> leaves, double negligible) const;

    /// y += A x, for the rows that this rank owns. Collective.
    void
    add_product(ConstView x, View y) const;

    /// Of the vectors that a product makes.
    Index
    n_inner_rows() const
    {
      return offsets.back();
    }

    Index
    n_bytes() const;

    /// The entries that its blocks do not leave out.
    Index
    n_entries() const;

  private:
    void
    lay_out_vectors();

    const Coupling *
    find(std::array<Index, 2> patches) const;

    /// Calls visit(block, row patch, column patch) for each block between two leaves.
    template <typename Visit>
    void
    for_each_block(std::array<Index, 2> leaves, const Visit &visit) const;

    const Partition                                             &partition;
    std::vector<std::shared_ptr<const Generator::DiagonalBlock>> diagonals;
    std::vector<Coupling>                                        held;
    /// By patch: whether the previous matrix had this version of it.
    std::vector<bool> is_unchanged;

    /// By patch, in vectors that have those of this rank and of its blocks.
    std::vector<Index> offsets{0};
    Index              first_own_row = 0;
    Exchange           ghosts;
  };
} // namespace arcwave::internal::hmatrix
