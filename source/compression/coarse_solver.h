#pragma once

#include "compression/block_elimination.h"
#include "compression/cluster_scattering.h"

namespace arcwave::internal
{
  /// Solves the multiple scattering between networks on their coarse dofs.
  ///
  /// A network alone answers an incoming field z with the outgoing one y = y0 - S z, and the others
  /// turn that into z = C y. Hence (I + C S) z = C y0, in which nothing inverts S. A small system
  /// of this kind goes to BlockElimination. A large one is factored by recursive skeletonisation:
  /// each cluster of networks solves its own multiple scattering, and then acts as one scatterer on
  /// a skeleton of its dofs (Bremer, Gillman and Martinsson, BIT 55, 2015). Factors are held in
  /// single precision.
  class CoarseSolver
  {
  public:
    /// `responses` are the S of the networks that this rank owns. Skeletons keep interactions above
    /// `threshold`.
    CoarseSolver(const NetworkMatrix       &matrix,
                 const std::vector<Matrix> &bases,
                 std::vector<Matrix>        responses,
                 double                     threshold);

    Index
    size() const
    {
      return n_network_dofs;
    }

    /// Where a network's dofs begin in the vectors of solve().
    Index
    offset(const Index network) const
    {
      return network_offsets[network];
    }

    /// Turns y0 into z, or applies the transpose of that map. Each rank gives and gets the rows of
    /// the networks that it owns, and the others must be zero at first.
    void
    solve(View y, bool transpose) const;

    Index
    n_bytes() const;

  private:
    struct Node
    {
      /// Its dofs are its children's skeletons. They lie here in a vector of all nodes' dofs.
      Index offset = 0, size = 0;
      /// Where its skeleton lies among its parent's dofs.
      Index skeleton_offset = 0, skeleton_size = 0;
      Index owner = 0;
      /// Only the owner has these two. The weights are those of its skeleton.
      ClusterScattering scattering;
      CompactWeights    weights;
    };

    class Builder;

    Communicator       ranks;
    Index              n_network_dofs = 0;
    DiscTree           tree;
    std::vector<Index> network_offsets;
    /// One of these two is empty.
    std::optional<BlockElimination> whole;
    std::vector<Node>               nodes;
    /// For each depth, of what its nodes need of their children, or the leaves of their networks.
    std::vector<Exchange> from_below;
  };
} // namespace arcwave::internal
