#pragma once

#include "base/parallel/communicator.h"
#include "compression/block_store.h"
#include "compression/cluster_pairs.h"
#include "compression/point_dofs.h"

namespace arcwave::internal
{
  /// The interactions between separated clusters of point sources, as an H2-matrix whose storage is
  /// nearly linear in their number. Each cluster has a skeleton: some of its children's sources,
  /// chosen to reproduce the field of all of them outside its contour.
  template <typename Number>
  class Skeletons
  {
  public:
    using Block = BasicMatrix<Number>;

    /// The sources of a leaf, by its number among the leaves. It is called from many threads.
    using PointsOfLeaf = std::function<std::vector<PointDof>(Index)>;

    /// The field of each source is kept to the relative `accuracy`. Keeps the references.
    Skeletons(const Domain       &domain,
              const ClusterPairs &pairs,
              const PointsOfLeaf &points_of_leaf,
              double              accuracy);

    /// From a cluster's skeleton to its children's, or to the sources of a leaf. It is empty for a
    /// cluster without a far field.
    Block &
    weights(const Index cluster)
    {
      return skeletons[cluster].weights;
    }

    const Block &
    weights(const Index cluster) const
    {
      return skeletons[cluster].weights;
    }

    /// Between the skeletons of a separated pair.
    BasicView<const Number>
    coupling(const Index depth, const Index number) const
    {
      return couplings[depth][number];
    }

    /// The displacements on the contour (rows) for each source of the skeleton, weighted so that
    /// their norm is about the root of the energy outside it.
    Block
    far_field(Index cluster) const;

    /// Adds what the leaves feel of each other. The rows of leaf k begin at offsets[k], and match
    /// those of its weights.
    void
    add_product(const std::vector<Index> &offsets,
                BasicView<const Number>   x,
                BasicView<Number>         y) const;

    Index
    n_bytes() const;

  private:
    struct Skeleton
    {
      std::vector<PointDof> dofs;
      Block                 weights;
      /// Where it starts in a vector of all skeletons.
      Index offset = 0;
    };

    std::vector<PointDof>
    proxies(Index cluster, double accuracy) const;

    void
    choose(Index cluster, const std::vector<PointDof> &candidates, double accuracy);

    const Domain                   &domain;
    const ClusterPairs             &pairs;
    std::vector<Skeleton>           skeletons;
    Index                           n_dofs = 0;
    std::vector<BlockStore<Number>> couplings;
  };
} // namespace arcwave::internal
