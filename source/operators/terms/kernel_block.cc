#include "operators/terms/kernel_block.h"

namespace arcwave::internal
{
  namespace
  {
    /// Short lines are evaluated together, to fill the SIMD lanes. This many pairs stay in the
    /// cache.
    constexpr Index pairs_at_once = 512;
  } // namespace

  KernelBlock::KernelBlock(const Kernel &kernel, Points rows, Points columns)
    : kernel(kernel)
    , row_points(std::move(rows))
    , column_points(std::move(columns))
  {}

  Index
  KernelBlock::n_rows() const
  {
    return kernel.n_components() * row_points.weights.size();
  }

  Index
  KernelBlock::n_columns() const
  {
    return kernel.n_components() * column_points.weights.size();
  }

  void
  KernelBlock::fill_rows(const std::vector<Index> &rows, const View out) const
  {
    fill(row_points, column_points, rows, out);
  }

  void
  KernelBlock::fill_columns(const std::vector<Index> &columns, const View out) const
  {
    fill(column_points, row_points, columns, out);
  }

  void
  KernelBlock::fill(const Points             &own,
                    const Points             &other,
                    const std::vector<Index> &indices,
                    const View                out) const
  {
    const Index c = kernel.n_components(), n_own = own.weights.size(), n = other.weights.size();
    const Index batch = std::max<Index>(pairs_at_once / n, 1);
    Matrix      planes(n, c * c * batch);
    for (Index first = 0; first < indices.size(); first += batch)
      {
        const Index n_lines = std::min(batch, indices.size() - first);
        Nodes       targets;
        for (Index k = first; k < first + n_lines; ++k)
          targets.push_back(own.nodes->point(indices[k] % n_own),
                            own.nodes->normal(indices[k] % n_own));
        kernel.interact(own.kind, targets, own.origin - other.origin, other.kind, *other.nodes,
                        planes.data());
        for (Index k = 0; k < n_lines; ++k)
          for (Index b = 0; b < c; ++b)
            {
              const Index    index  = indices[first + k];
              const double   weight = own.weights[index % n_own];
              const Complex *line   = &planes(0, (index / n_own * c + b) * n_lines + k);
              for (Index j = 0; j < n; ++j)
                out(b * n + j, first + k) = weight * other.weights[j] * line[j];
            }
      }
  }
} // namespace arcwave::internal
