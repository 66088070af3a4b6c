#pragma once

#include "geometry/graph.h"

namespace arcwave::internal
{
  /// For each edge, the width over the length of the most slender strip between it and other edges.
  /// It is 1 if that is too wide to matter. Edges that hang on such an edge have its ratio too.
  std::vector<double>
  sliver_ratios(const Graph &graph);
} // namespace arcwave::internal
