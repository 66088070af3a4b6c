#include "boundaries/body/mesh/line.h"

#include "base/parallel/cache.h"
#include "base/spectral/legendre.h"

namespace arcwave::internal
{
  const UnitGaussRule &
  UnitGaussRule::of_size(const Index n)
  {
    static const Cache<Index, UnitGaussRule> rules;
    return rules.get(n, [n] {
      const GaussRule &gauss = GaussRule::of_size(n);
      UnitGaussRule    rule;
      for (Index j = 0; j < n; ++j)
        {
          rule.points.push_back((1 + gauss.t[j]) / 2);
          rule.weights.push_back(gauss.weights[j] / 2);
        }
      return rule;
    });
  }

  LagrangeTables::LagrangeTables(const std::vector<double> &nodes,
                                 const std::vector<double> &points)
    : values(points.size(), nodes.size())
    , slopes(points.size(), nodes.size())
  {
    for (Index i = 0; i < nodes.size(); ++i)
      for (Index q = 0; q < points.size(); ++q)
        {
          double value = 1, slope = 0, at_node = 1;
          for (Index j = 0; j < nodes.size(); ++j)
            if (j != i)
              {
                slope = slope * (points[q] - nodes[j]) + value;
                value *= points[q] - nodes[j];
                at_node *= nodes[i] - nodes[j];
              }
          values(q, i) = value / at_node;
          slopes(q, i) = slope / at_node;
        }
  }

  std::pair<Planar, Planar>
  point_and_tangent(const std::vector<double> &nodes,
                    const std::vector<Planar> &points,
                    const double               s)
  {
    const LagrangeTables basis(nodes, {s});
    Planar               chord, tangent;
    for (Index j = 1; j < points.size(); ++j)
      {
        chord += basis.values(0, j) * (points[j] - points[0]);
        tangent += basis.slopes(0, j) * (points[j] - points[0]);
      }
    return {points[0] + chord, tangent};
  }
} // namespace arcwave::internal
