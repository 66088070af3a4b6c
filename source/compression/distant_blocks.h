#pragma once

#include "base/communicator.h"
#include "compression/point_dofs.h"
#include "geometry/cluster_tree.h"

namespace arcwave::internal
{
  /// The interactions between well separated clusters of networks, as an H2-matrix with storage
  /// nearly linear in the number of networks. Each cluster has a skeleton: some of its children's
  /// point sources, chosen to reproduce the field of all of them outside a circle. It also serves
  /// all bases that extend its own.
  class DistantBlocks
  {
  public:
    /// With `hierarchical` false, every pair of networks counts as close.
    DistantBlocks(const Discretization &discretization,
                  double                accuracy,
                  bool                  hierarchical,
                  const Communicator   &ranks);

    /// The pairs of networks that are left to the caller.
    const std::vector<std::array<Index, 2>> &
    close_pairs() const
    {
      return close;
    }

    bool
    empty() const
    {
      return separated.empty();
    }

    /// The least distance between a network and any network that is not close to it.
    double
    clearance(Index network) const
    {
      return clearances[network];
    }

    /// Adds this rank's part of the product to y.
    void
    add_product(const Discretization &discretization, ConstView x, View y) const;

    Index
    n_bytes() const;

  private:
    struct Skeleton
    {
      double proxy_radius = 0;
      /// Whether the cluster or an ancestor is separated from some other.
      bool                  needed = false;
      std::vector<PointDof> dofs;
      /// From the skeleton to the children's skeletons, or to the networks' points in a leaf.
      Matrix weights;
      /// Where the skeleton starts in a vector of all skeletons.
      Index offset = 0;
    };

    void
    partition(bool hierarchical);
    std::vector<PointDof>
    candidates(Index cluster) const;
    void
    choose_skeletons(const Domain       &domain,
                     double              accuracy,
                     double              longest,
                     const Communicator &ranks);

    template <typename Number>
    BasicView<Number>
    part(const BasicView<Number> vectors, const Index cluster) const
    {
      return vectors.rows(skeletons[cluster].offset, skeletons[cluster].dofs.size());
    }

    /// From the unknowns up to the skeletons, or its transpose.
    void
    gather(const Discretization &discretization, ConstView x, View on_skeletons) const;
    void
    scatter(const Discretization &discretization, View on_skeletons, View y) const;

    ClusterTree                       tree;
    std::vector<std::array<Index, 2>> close, separated;
    std::vector<double>               clearances;
    std::vector<NetworkPoints>        points;
    std::vector<Skeleton>             skeletons;
    Index                             n_skeleton_dofs = 0;
    /// The separated pairs that this rank owns, each with its interaction.
    std::vector<std::pair<std::array<Index, 2>, Matrix>> couplings;
  };
} // namespace arcwave::internal
