#pragma once

#include "compression/distant_blocks.h"
#include "compression/system_matrix.h"
#include "operators/terms/cross_block.h"
#include "operators/terms/self_block.h"

namespace arcwave::internal
{
  /// A SystemMatrix in blocks of whole networks. Each rank holds the self blocks of the networks
  /// that it owns, and its share of the other blocks.
  class NetworkMatrix : public SystemMatrix
  {
  public:
    /// Shares all blocks of `previous`, a matrix of the same domain and options, that still serve.
    NetworkMatrix(std::shared_ptr<const Discretization> discretization,
                  const Options                        &options,
                  Communicator                          ranks,
                  Monitor                              &monitor,
                  const NetworkMatrix                  *previous = nullptr);

    void
    apply(ConstView x, View y, bool transpose) const override;

    std::optional<std::vector<Index>>
    own_rows() const override;

    void
    apply_own_term(ConstView x, View y, bool transpose) const override;

    /// Those of own_rows().
    const NetworkRows &
    rows() const
    {
      return used_rows;
    }

    /// The product without the self blocks, in single precision, and without the parts of the
    /// others that are `negligible`. Its vectors have rows(), and each rank gets those of the
    /// networks that it owns.
    Matrix
    apply_coupling(BasicView<const Single> x, double negligible) const;

    /// All entries, on every rank.
    Matrix
    expanded() const;

    std::shared_ptr<const StoredMap>
    preconditioner(double           threshold,
                   Monitor         &monitor,
                   const StoredMap *previous,
                   bool             keep_coarse) const override;

    const SymmetricMatrix<Complex> &
    self_block(const Index network) const
    {
      return self_blocks[network]->matrix;
    }

    /// One for each of distant().close_pairs(), and null where another rank holds it.
    const std::vector<std::shared_ptr<const CrossBlock>> &
    cross_blocks() const
    {
      return close_blocks;
    }

    const std::shared_ptr<const Partition> &
    partition() const
    {
      return places;
    }

    const DistantBlocks &
    distant() const
    {
      return *distant_blocks;
    }

    Index
    n_bytes() const override;

    double
    nonzero_share() const override;

  private:
    void
    assemble_self_blocks(const Options &options, Monitor &monitor, const NetworkMatrix *previous);
    void
    assemble_cross_blocks(const Options &options, Monitor &monitor, const NetworkMatrix *previous);
    void
    collect_errors(const Options &options);
    /// Adds this rank's term of their product. `as_used` gives a block in the precision of the
    /// vectors.
    template <typename Number, typename AsUsed>
    void
    add_close_blocks(BasicView<const Number> x, BasicView<Number> y, const AsUsed &as_used) const;

    /// Calls body(first, n) for as many columns as a product takes at a time.
    void
    for_each_batch(Index n_columns, const std::function<void(Index, Index)> &body) const;

    Index
    owner_of_pair(Index number) const;

    /// Calls use(network, rank) wherever a rank's term of a product has the rows of a network.
    void
    for_each_use(const std::function<void(Index, Index)> &use) const;

    std::shared_ptr<const Partition>               places;
    std::vector<std::shared_ptr<const SelfBlock>>  self_blocks;
    std::vector<std::shared_ptr<const CrossBlock>> close_blocks;
    std::vector<const CrossBlock *>                owned_blocks;
    std::shared_ptr<const DistantBlocks>           distant_blocks;
    NetworkRows                                    used_rows;
    /// Among those that a product makes on any rank.
    Index longest_vector = 0;
  };
} // namespace arcwave::internal
