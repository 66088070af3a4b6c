#pragma once

#include "spaces/basis.h"

namespace arcwave::internal
{
  /// The panel on the other face of a sliver, where the two all but coincide. The field feels the
  /// sum of their densities. Their difference moves the sliver, and takes little energy.
  struct Twin
  {
    Index member;
    bool  is_reversed;
    /// The energy norm of the difference, over what it would be on one panel.
    double softness;
  };

  /// For each member, of which none has more than one twin.
  std::vector<std::optional<Twin>>
  find_twins(const Domain &domain, const std::vector<Basis::Member> &members);
} // namespace arcwave::internal
