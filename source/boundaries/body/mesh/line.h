#pragma once

// Polynomials on [0, 1], of which the cells and faces of a body are made.

#include "base/dense/matrix.h"

namespace arcwave::internal
{
  /// GaussRule, moved to [0, 1].
  struct UnitGaussRule
  {
    std::vector<double> points, weights;

    /// Computed once for each n.
    static const UnitGaussRule &
    of_size(Index n);
  };

  using Table = BasicMatrix<double>;

  /// Entry (q, i) belongs to point q and to the Lagrange polynomial of node i.
  struct LagrangeTables
  {
    LagrangeTables(const std::vector<double> &nodes, const std::vector<double> &points);

    Table values, slopes;
  };

  /// The sum over i of table(q, i) data[i * stride].
  template <typename Value>
  Value
  combine(const Table &table, const Index q, const Value *data, const Index stride = 1)
  {
    Value sum{};
    for (Index i = 0; i < table.n_columns(); ++i)
      sum += table(q, i) * data[i * stride];
    return sum;
  }

  /// Of the curve through `points` at `nodes`, at the parameter s.
  std::pair<Planar, Planar>
  point_and_tangent(const std::vector<double> &nodes, const std::vector<Planar> &points, double s);
} // namespace arcwave::internal
