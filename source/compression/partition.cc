#include "compression/partition.h"

#include <algorithm>

namespace arcwave::internal
{
  Partition::Partition(const Domain &domain, Communicator given)
    : ranks(std::move(given))
    , owners(domain.n_networks())
  {
    if (ranks.size() == 1)
      return;
    // About its modes. Those of its basis would not do, since refinement must not move it.
    const auto work = [&](const Index network) {
      constexpr double modes_of_a_small_edge = 8;
      const Network   &own                   = domain.network(network);
      return modes_of_a_small_edge * static_cast<double>(own.edges.size()) +
             domain.medium().wavenumber() * own.length / 2;
    };
    double total = 0, before = 0;
    for (Index network = 0; network < owners.size(); ++network)
      total += work(network);

    const DiscTree tree(domain.network_discs(), 1);
    const auto     n_busy = static_cast<double>(std::min(ranks.size(), owners.size()));
    for (const Index network : tree.order())
      {
        owners[network] = static_cast<Index>(n_busy * (before + work(network) / 2) / total);
        before += work(network);
      }
  }

  std::vector<bool>
  Partition::owned() const
  {
    std::vector<bool> result(owners.size());
    for (Index network = 0; network < owners.size(); ++network)
      result[network] = owns(network);
    return result;
  }
} // namespace arcwave::internal
