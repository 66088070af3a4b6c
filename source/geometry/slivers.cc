#include "geometry/slivers.h"

#include "base/parallel/threads.h"
#include "geometry/distance.h"

namespace arcwave::internal
{
  namespace
  {
    /// A strip of solid that is wider than this share of its length is no sliver.
    constexpr double widest_sliver = 0.03;
    /// A strip spans at least two of the samples of an edge.
    constexpr Index n_samples = 8;
    /// What hangs on the end of a sliver moves with it. So many edges further on count as its own.
    constexpr Index n_steps = 2;

    double
    sliver_ratio(const Graph &graph, const Index edge)
    {
      const Curve                  &own     = *graph.edges[edge].curve;
      const double                  horizon = widest_sliver * own.length();
      std::array<double, n_samples> widths{};
      widths.fill(infinity);
      for (const Index other : graph.edges_near({own.origin(), own.disc().radius + horizon}))
        for (Index k = 0; k < n_samples && other != edge; ++k)
          {
            const Curve &curve = *graph.edges[other].curve;
            const Planar point = own.point(static_cast<double>(2 * k + 1) / n_samples - 1);
            if (gap(curve.disc(), {point, 0}) < std::min(horizon, widths[k]))
              widths[k] = std::min(widths[k], project(curve, point - curve.origin()).distance);
          }

      double least = infinity;
      for (Index first = 0; first < n_samples; ++first)
        for (Index end = first + 2; end <= n_samples; ++end)
          least = std::min(least, *std::max_element(&widths[first], widths.data() + end) *
                                    n_samples / (static_cast<double>(end - first) * own.length()));
      return least < widest_sliver ? least : 1;
    }
  } // namespace

  std::vector<double>
  sliver_ratios(const Graph &graph)
  {
    std::vector<double> ratios(graph.edges.size());
    parallel_for_ranges(ratios.size(), 64, [&](const Index begin, const Index end) {
      for (Index edge = begin; edge < end; ++edge)
        ratios[edge] = sliver_ratio(graph, edge);
    });

    for (Index step = 0; step < n_steps; ++step)
      {
        const std::vector<double> before = ratios;
        for (Index edge = 0; edge < ratios.size(); ++edge)
          for (const Index vertex : graph.edges[edge].vertices)
            for (const EdgeEnd &end : graph.vertices[vertex].ends)
              ratios[edge] = std::min(ratios[edge], before[end.edge]);
      }
    return ratios;
  }
} // namespace arcwave::internal
