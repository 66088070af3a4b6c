#pragma once

#include "compression/block_holds.h"
#include "compression/patch_blocks.h"
#include "compression/system_matrix.h"

namespace arcwave::internal
{
  /// A SystemMatrix in blocks of neighbouring elements, whatever their networks. Its cost is nearly
  /// linear in the unknowns even if all are on one network, as in a fracture map. The first rank
  /// holds all of it.
  template <typename Number>
  class PatchMatrix : public SystemMatrix
  {
  public:
    PatchMatrix(std::shared_ptr<const Discretization> discretization,
                double                                accuracy,
                Communicator                          ranks,
                Monitor                              &monitor);

    void
    apply(ConstView x, View y, bool transpose) const override;

    std::shared_ptr<const StoredMap>
    preconditioner(double           threshold,
                   Monitor         &monitor,
                   const StoredMap *previous,
                   bool             keep_coarse) const override;

    Index
    n_bytes() const override;

    double
    stiffening() const override;

    double
    nonzero_share() const override;

  private:
    class Inverse;

    double accuracy;
    /// Both are null on the other ranks.
    std::unique_ptr<const PatchBlocks<Number>> blocks;
    std::shared_ptr<const BlockHolds>          holds;
  };
} // namespace arcwave::internal
