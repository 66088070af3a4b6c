#pragma once

#include "base/dense/matrix.h"

#include <optional>

namespace arcwave::internal
{
  /// The leading part of a block, in single precision, which is all that a preconditioner needs.
  /// It is `left`, or that times the transpose of `right`.
  struct RoughBlock
  {
    using Given = BasicView<const Single>;

    /// add_symmetric_pair(), over the modes that the block and the vectors both have.
    void
    add_product(Given             x_rows,
                Given             x_columns,
                BasicView<Single> y_rows,
                BasicView<Single> y_columns) const;

    /// row_basis^H B conj(column_basis), likewise.
    SingleMatrix
    project(Given row_basis, Given column_basis) const;

    SingleMatrix                left;
    std::optional<SingleMatrix> right;
  };
} // namespace arcwave::internal
