#pragma once

#include "base/dense/compact_matrix.h"
#include "base/parallel/exchange.h"
#include "compression/network_rows.h"
#include "compression/partition.h"
#include "compression/point_dofs.h"

namespace arcwave::internal
{
  /// The interactions between well separated clusters of networks, as an H2-matrix with storage
  /// nearly linear in the number of networks. Each cluster has a skeleton: some of its children's
  /// point sources, chosen to reproduce the field of all of them outside a circle. It also serves
  /// all bases that extend its own.
  class DistantBlocks
  {
  public:
    /// The couplings of skeletons are plain values of the kernel. The ranks store about this much
    /// of them, and compute the others in each product.
    static constexpr Index usual_stored_bytes = Index(1) << 30U;

    /// With `hierarchical` false, every pair of networks counts as close.
    DistantBlocks(const Discretization &discretization,
                  double                accuracy,
                  bool                  hierarchical,
                  const Partition      &partition,
                  Index                 most_stored_bytes = usual_stored_bytes);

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

    /// The rank whose part of a product reads the network's unknowns and adds to them.
    Index
    user(Index network) const
    {
      return users[network];
    }

    /// The rows of the vectors that a product makes on this rank.
    Index
    n_inner_rows() const
    {
      return n_skeleton_rows;
    }

    /// Adds this rank's part of the product to y. All ranks must call it.
    void
    add_product(const Kernel &kernel, const NetworkRows &rows, ConstView x, View y) const;

    Index
    n_bytes() const;

  private:
    struct Skeleton
    {
      double proxy_radius = 0;
      /// How much more the errors of all its members weigh than those of one.
      double pile = 1;
      /// Whether the cluster or an ancestor is separated from some other.
      bool  needed = false;
      Index owner = 0, size = 0;
      /// From the skeleton to the children's skeletons, or to the networks' points in a leaf. Only
      /// the owner has them.
      CompactWeights weights;
      /// These two are set on the ranks that use it. It starts at `offset` in their vectors.
      std::optional<PointSet> points;
      Index                   offset = 0;
    };

    struct Coupling
    {
      std::array<Index, 2>         clusters;
      std::optional<CompactMatrix> entries;
    };

    using DofLists = std::vector<std::vector<PointDof>>;

    void
    separate(bool hierarchical);
    /// Returns the points of the networks, joined for each leaf.
    DofLists
    place_points(const Discretization &discretization, double accuracy, double longest);
    /// Turns those into the dofs of all skeletons.
    void
    choose_skeletons(const Domain &domain, double accuracy, double longest, DofLists &dofs);
    void
    distribute(const DofLists &dofs);
    void
    store_couplings(const Kernel &kernel, double accuracy, Index most_bytes);

    bool
    is_mine(const Index cluster) const
    {
      return skeletons[cluster].needed && skeletons[cluster].owner == ranks.rank();
    }

    template <typename Number>
    BasicView<Number>
    part(const BasicView<Number> vectors, const Index cluster) const
    {
      return vectors.rows(skeletons[cluster].offset, skeletons[cluster].size);
    }

    /// From the unknowns, or the children, to the skeleton of a cluster, or the transpose of that.
    void
    gather(const NetworkRows &rows, Index cluster, ConstView x, View on_skeletons) const;
    void
    scatter(const NetworkRows &rows, Index cluster, View on_skeletons, View y) const;

    Communicator                      ranks;
    Index                             n_components;
    DiscTree                          tree;
    std::vector<std::array<Index, 2>> close, separated;
    std::vector<double>               clearances;
    std::vector<Index>                users;
    /// NetworkPoints::strengths, on each network's user.
    std::vector<RealMatrix> strengths;
    std::vector<Skeleton>   skeletons;
    Index                   n_skeleton_rows = 0;
    /// Those of this rank.
    std::vector<Coupling> couplings;
    /// Of the skeletons that couplings need, and for each depth of those that its clusters need of
    /// their children.
    Exchange              of_couplings;
    std::vector<Exchange> of_children;
  };
} // namespace arcwave::internal
