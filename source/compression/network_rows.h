#pragma once

#include "spaces/discretization.h"

namespace arcwave::internal
{
  /// Vectors that hold the unknowns of some networks only, in their order. They are what a rank's
  /// term of a product works on.
  class NetworkRows
  {
  public:
    NetworkRows() = default;

    NetworkRows(const Discretization &space, const std::vector<bool> &is_held);

    Index
    size() const
    {
      return offsets.back();
    }

    Index
    offset(const Index network) const
    {
      return offsets[network];
    }

    /// As Discretization::part(), and empty for a network that is not held.
    template <typename Number>
    BasicView<Number>
    part(const BasicView<Number> vectors,
         const Index             network,
         const Index             most = std::numeric_limits<Index>::max()) const
    {
      return vectors.rows(offsets[network],
                          std::min(most, offsets[network + 1] - offsets[network]));
    }

    /// Their places in a whole vector.
    std::vector<Index>
    in(const Discretization &space) const;

  private:
    std::vector<Index> offsets{0};
  };
} // namespace arcwave::internal
