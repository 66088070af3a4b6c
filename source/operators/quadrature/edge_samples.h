#pragma once

#include "spaces/discretization.h"

namespace arcwave::internal
{
  /// Chebyshev nodes on a whole edge, from which a smooth field is interpolated to its elements.
  /// Layers at a corner have many points, and such a field has next to nothing to tell them apart.
  class EdgeSamples
  {
  public:
    /// For waves whose sources keep a distance from the edge. Nothing, if that takes `most` nodes
    /// or more.
    static std::optional<EdgeSamples>
    if_fewer(const Edge &edge, const Integrand &integrand, Index most);

    /// Relative to the origin of the edge's curve.
    const Nodes &
    nodes() const
    {
      return edge->curve->nodes(n_nodes);
    }

    /// A row for each of the parameters t of an element on the edge, and a column for each node.
    RealMatrix
    interpolation(const Element &element, const std::vector<double> &t) const;

    /// The length of an element's normals over that of the edge's.
    double
    speed_ratio(const Element &element) const;

  private:
    EdgeSamples(const Edge &edge, Index n_nodes);

    const Edge *edge;
    Index       n_nodes;
  };

  /// Calls visit(edge, first, end) with the numbers of the elements on each edge.
  void
  for_each_edge(const Discretization                                  &space,
                const std::function<void(const Edge &, Index, Index)> &visit);
} // namespace arcwave::internal
