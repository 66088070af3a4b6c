#pragma once

// The one place that chooses between the bases.

#include "spaces/discretization.h"

namespace arcwave::internal
{
  /// A start for refinement. Smooth, separate arcs get a series with enough modes for their waves
  /// and their shape, unless another arc is too near.
  Bases
  first_bases(const Domain &domain, double tolerance);

  /// The bases of `first`, but as fine as those of `earlier` on each edge that is there too. An
  /// edge that has lost or gained a tip's length counts as the same.
  Bases
  transferred_bases(const Discretization &first, const Discretization &earlier);

  /// A series of n_modes[arc] modes wherever one can serve. The panels of any other network each
  /// have as many modes as the largest number among its arcs, within the limits of a panel.
  Bases
  fixed_bases(const Domain &domain, const std::vector<Index> &n_modes);

  /// For each edge, its number in an earlier graph, if it was there. It may have grown at a tip.
  std::vector<std::optional<Index>>
  earlier_edges(const Graph &graph, const Graph &earlier);
} // namespace arcwave::internal
