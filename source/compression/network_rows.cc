#include "compression/network_rows.h"

namespace arcwave::internal
{
  NetworkRows::NetworkRows(const Discretization &space, const std::vector<bool> &is_held)
  {
    for (Index network = 0; network < space.n_networks(); ++network)
      offsets.push_back(offsets.back() + (is_held[network] ? space.size(network) : 0));
  }

  std::vector<Index>
  NetworkRows::in(const Discretization &space) const
  {
    std::vector<Index> rows;
    for (Index network = 0; network < space.n_networks(); ++network)
      for (Index k = 0; k < offsets[network + 1] - offsets[network]; ++k)
        rows.push_back(space.offset(network) + k);
    return rows;
  }
} // namespace arcwave::internal
