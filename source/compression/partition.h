#pragma once

#include "base/parallel/communicator.h"
#include "geometry/disc_tree.h"
#include "spaces/domain.h"

namespace arcwave::internal
{
  /// Which rank holds which network. Each gets a run of the order of a DiscTree, which is
  /// recursive coordinate bisection, so that it has one region and whole branches of every such
  /// tree.
  class Partition
  {
  public:
    Partition(const Domain &domain, Communicator ranks);

    Index
    owner(const Index network) const
    {
      return owners[network];
    }

    bool
    owns(const Index network) const
    {
      return owner(network) == ranks.rank();
    }

    /// owns() for each network.
    std::vector<bool>
    owned() const;

    /// Of a cluster of networks.
    Index
    owner(const DiscTree &tree, const Index cluster) const
    {
      return owner(tree.order()[(tree[cluster].begin + tree[cluster].end) / 2]);
    }

    const Communicator ranks;

  private:
    std::vector<Index> owners;
  };
} // namespace arcwave::internal
