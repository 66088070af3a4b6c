#include "coupling/line.h"

#include <deal.II/base/quadrature_lib.h>

#include "base/cache.h"

namespace arcwave::internal
{
  const GaussRule &
  GaussRule::of_size(const Index n)
  {
    static const Cache<Index, GaussRule> rules;
    return rules.get(n, [n] {
      const dealii::QGauss<1> gauss(n);
      GaussRule               rule{{}, gauss.get_weights()};
      for (const dealii::Point<1> &point : gauss.get_points())
        rule.points.push_back(point[0]);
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
} // namespace arcwave::internal
