#pragma once

#include "base/dense/blas.h"
#include "base/parallel/threads.h"

namespace arcwave::internal
{
  /// A complex symmetric matrix that stores little more than half of its entries: panels of
  /// columns, each down to the end of its diagonal block.
  template <typename Number>
  class SymmetricMatrix
  {
  public:
    SymmetricMatrix() = default;

    explicit SymmetricMatrix(const BasicView<const Number> full)
      : panels((full.n_rows + width - 1) / width)
    {
      for_each_panel([&](const Index k) {
        const Index end = std::min(full.n_rows, (k + 1) * width);
        panels[k] = BasicMatrix<Number>(full.rows(0, end).columns(k * width, end - k * width));
      });
    }

    Index
    n_rows() const
    {
      return panels.empty() ? 0 : panels.back().n_rows();
    }

    /// A column, from its top at least to the diagonal.
    const Number *
    column(const Index j) const
    {
      return &panels[j / width](0, j % width);
    }

    template <typename Other>
    BasicMatrix<Other>
    expanded() const
    {
      BasicMatrix<Other> full(n_rows(), n_rows());
      for_each_panel([&](const Index k) {
        const auto columns = full.view().columns(k * width, panels[k].n_columns());
        copy(panels[k].view(), columns);
        transpose_into<Other>(columns.rows(0, k * width),
                              full.view().rows(k * width, columns.n_columns));
      });
      return full;
    }

    /// y += A x
    void
    add_product(const ConstView x, const View y) const
    {
      const auto add_panel = [&](const Index k, const View sum) {
        const Index first = k * width;
        const Index n     = panels[k].n_columns();
        multiply_add(1, panels[k].view().rows(first, n), Op::none, x.rows(first, n),
                     sum.rows(first, n));
        add_symmetric_pair(panels[k].view().rows(0, first), x.rows(0, first), x.rows(first, n),
                           sum.rows(0, first), sum.rows(first, n));
      };
      if (is_large())
        return parallel_accumulate(panels.size(), y, add_panel);
      for (Index k = 0; k < panels.size(); ++k)
        add_panel(k, y);
    }

    Index
    n_bytes() const
    {
      Index n = 0;
      for (const auto &panel : panels)
        n += panel.n_bytes();
      return n;
    }

  private:
    static constexpr Index width = 64;

    bool
    is_large() const
    {
      return panels.size() > 16;
    }

    template <typename Body>
    void
    for_each_panel(const Body &body) const
    {
      if (is_large())
        return parallel_for(panels.size(), body);
      for (Index k = 0; k < panels.size(); ++k)
        body(k);
    }

    std::vector<BasicMatrix<Number>> panels;
  };
} // namespace arcwave::internal
