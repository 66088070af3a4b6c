#pragma once

#include "compression/patch_blocks.h"

namespace arcwave::internal
{
  /// An approximate inverse of PatchBlocks, made cluster by cluster from the leaves up.
  ///
  /// A cluster's unknowns are changed so that its own block is the identity. Those new unknowns
  /// that feel the rest by less than a threshold are then solved already, and the others pass to
  /// the parent, which sees the Galerkin restriction of the matrix to them. So a definite matrix
  /// stays definite, and a motion that is almost free has its energy wrong by only the square of
  /// the threshold.
  template <typename Number>
  class NestedInverse
  {
  public:
    using Block = BasicMatrix<Number>;

    /// Inverts the matrix with `shifts` added to its diagonal. A real one must be definite, with
    /// the given `sign`. A complex one should have mostly that sign.
    NestedInverse(const PatchBlocks<Number> &blocks,
                  double                     sign,
                  const std::vector<Number> &shifts,
                  double                     threshold,
                  Monitor                   &monitor);

    /// The map is exactly symmetric.
    Block
    operator*(Block x) const;

    Index
    n_bytes() const;

  private:
    struct Node
    {
      /// Its columns are the new unknowns in terms of the old, those that pass on first.
      Block basis;
      Index n_passed = 0;
    };

    class Builder;

    DiscTree          tree;
    double            sign;
    std::vector<Node> nodes;
  };
} // namespace arcwave::internal
