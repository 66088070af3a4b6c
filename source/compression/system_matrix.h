#pragma once

#include "assembly/cross_block.h"
#include "assembly/self_block.h"
#include "base/linear_map.h"
#include "base/monitor.h"
#include "compression/distant_blocks.h"

namespace arcwave::internal
{
  /// The scaled Galerkin matrix of all networks: V between rigid arcs, W between cracks, and the
  /// double layer and its transpose between the two kinds. It is complex symmetric. Each rank holds
  /// the self blocks of the networks that it owns, and its share of the other blocks.
  class SystemMatrix : public LinearMap
  {
  public:
    struct Options
    {
      /// The size of scaled entries that may be neglected.
      double accuracy;
      bool   hierarchical;
      /// Whether cross blocks keep more modes than the degrees use, for higher degrees to come.
      bool headroom;
    };

    /// Shares all blocks of `previous`, a matrix of the same domain and options, that still serve.
    SystemMatrix(std::shared_ptr<const Discretization> discretization,
                 const Options                        &options,
                 Communicator                          ranks,
                 Monitor                              &monitor,
                 const SystemMatrix                   *previous = nullptr);

    Index
    n_rows() const override
    {
      return space->size();
    }

    const Communicator &
    ranks() const override
    {
      return communicator;
    }

    void
    apply(ConstView x, View y, bool transpose) const override;

    /// The product without the self blocks, and without the parts of the others that are
    /// `negligible`.
    Matrix
    apply_coupling(ConstView x, double negligible) const;

    const Discretization &
    discretization() const
    {
      return *space;
    }

    const std::shared_ptr<const Discretization> &
    shared_discretization() const
    {
      return space;
    }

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

    const DistantBlocks &
    distant() const
    {
      return *distant_blocks;
    }

    /// The size of what was neglected in each network's blocks.
    const std::vector<double> &
    errors() const
    {
      return network_errors;
    }

    /// The number of modes that the fields of its close neighbours have on each network.
    const std::vector<double> &
    neighbour_modes() const
    {
      return modes_of_neighbours;
    }

    /// What this rank stores.
    Index
    n_bytes() const;

    /// The share of entries that the truncation of modes leaves in this rank's part.
    double
    nonzero_share() const;

  private:
    void
    assemble_self_blocks(const Options &options, Monitor &monitor, const SystemMatrix *previous);
    void
    assemble_cross_blocks(const Options &options, Monitor &monitor, const SystemMatrix *previous);
    void
    collect_errors(const Options &options);
    void
    add_coupling(ConstView x, View y, double negligible) const;

    std::shared_ptr<const Discretization>          space;
    Communicator                                   communicator;
    std::vector<std::shared_ptr<const SelfBlock>>  self_blocks;
    std::vector<std::shared_ptr<const CrossBlock>> close_blocks;
    std::vector<const CrossBlock *>                owned_blocks;
    std::shared_ptr<const DistantBlocks>           distant_blocks;
    std::vector<double>                            network_errors, modes_of_neighbours;
  };
} // namespace arcwave::internal
