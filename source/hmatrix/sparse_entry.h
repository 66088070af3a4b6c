#pragma once

#include "base/types.h"

namespace arcwave::internal::hmatrix
{
  /// An entry of a sparse symmetric matrix, which stands for its mirror image too.
  struct SparseEntry
  {
    Index   row, column;
    Complex value;
  };
} // namespace arcwave::internal::hmatrix
