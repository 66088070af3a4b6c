#include "operators/quadrature/edge_samples.h"

#include "base/spectral/transform.h"

namespace arcwave::internal
{
  EdgeSamples::EdgeSamples(const Edge &edge, const Index n_nodes)
    : edge(&edge)
    , n_nodes(n_nodes)
  {}

  std::optional<EdgeSamples>
  EdgeSamples::if_fewer(const Edge &edge, const Integrand &integrand, const Index most)
  {
    const double n =
      edge.curve->bandwidth(integrand.wavenumber, integrand.distance, integrand.accuracy);
    if (!(n < static_cast<double>(most)))
      return {};
    return EdgeSamples(edge, static_cast<Index>(n) + 1);
  }

  RealMatrix
  EdgeSamples::interpolation(const Element &element, const std::vector<double> &t) const
  {
    // The barycentric formula for nodes of the first kind.
    const ChebyshevNodes &known = ChebyshevNodes::of_size(n_nodes);
    const auto [begin, end]     = edge->range;
    RealMatrix result(t.size(), n_nodes);
    for (Index i = 0; i < t.size(); ++i)
      {
        const double s   = (2 * element.arc_parameter(t[i]) - begin - end) / (end - begin);
        double       sum = 0;
        for (Index j = 0; j < n_nodes; ++j)
          sum += result(i, j) = (j % 2 == 0 ? known.sine[j] : -known.sine[j]) /
                                (s == known.t[j] ? square(epsilon) : s - known.t[j]);
        for (Index j = 0; j < n_nodes; ++j)
          result(i, j) /= sum;
      }
    return result;
  }

  double
  EdgeSamples::speed_ratio(const Element &element) const
  {
    // The ranges of the shortest layers have few digits.
    const auto [begin, end] = edge->range;
    return magnitude(element.curve().velocity(0)) /
           magnitude(
             edge->curve->velocity((2 * element.arc_parameter(0) - begin - end) / (end - begin)));
  }

  void
  for_each_edge(const Discretization                                  &space,
                const std::function<void(const Edge &, Index, Index)> &visit)
  {
    for (Index first = 0, end = 0; first < space.n_elements(); first = end)
      {
        const Index edge = space.edge_of(first);
        while (end < space.n_elements() && space.edge_of(end) == edge)
          ++end;
        visit(space.domain().graph.edges[edge], first, end);
      }
  }
} // namespace arcwave::internal
