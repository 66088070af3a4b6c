#pragma once

#include "hmatrix/cross_approximation.h"
#include "kernels/kernel.h"

namespace arcwave::internal
{
  /// The weighted kernel between two sets of points. Of n points, index a n + j stands for
  /// component a at point j.
  class KernelBlock : public BlockGenerator
  {
  public:
    struct Points
    {
      SourceKind kind;
      /// The nodes count from here.
      Planar              origin;
      const Nodes        *nodes;
      std::vector<double> weights;
    };

    KernelBlock(const Kernel &kernel, Points rows, Points columns);

    Index
    n_rows() const override;

    Index
    n_columns() const override;

    void
    fill_rows(const std::vector<Index> &rows, View out) const override;

    void
    fill_columns(const std::vector<Index> &columns, View out) const override;

  private:
    void
    fill(const Points &own, const Points &other, const std::vector<Index> &indices, View out) const;

    const Kernel &kernel;
    Points        row_points, column_points;
  };
} // namespace arcwave::internal
