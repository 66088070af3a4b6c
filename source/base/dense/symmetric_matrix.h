#pragma once

#include "base/dense/compact_matrix.h"

namespace arcwave::internal
{
  /// A complex symmetric matrix that stores little more than half of its entries: strips of
  /// columns, each down to the end of its diagonal block.
  class SymmetricMatrix
  {
  public:
    SymmetricMatrix() = default;

    explicit SymmetricMatrix(ConstView full);

    Index
    n_rows() const
    {
      return strips.empty() ? 0 : strips.back().above.n_rows() + strips.back().diagonal.n_rows();
    }

    template <typename Number>
    void
    copy_to(const BasicView<Number> full) const
    {
      for (Index k = 0; k < strips.size(); ++k)
        {
          const BasicView<Number> columns = full.columns(k * width, strips[k].diagonal.n_columns());
          strips[k].above.copy_to(columns);
          strips[k].diagonal.copy_to(columns.rows(k * width, columns.n_columns));
          transpose_into<Number>(columns.rows(0, k * width),
                                 full.rows(k * width, columns.n_columns));
        }
    }

    /// y += A x
    void
    add_product(ConstView x, View y) const;

    Index
    n_bytes() const;

  private:
    static constexpr Index width = 64;

    struct Strip
    {
      CompactMatrix above, diagonal;
    };

    std::vector<Strip> strips;
  };
} // namespace arcwave::internal
