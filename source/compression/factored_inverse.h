#pragma once

#include "compression/system_matrix.h"

namespace arcwave::internal
{
  /// The inverse of a small matrix from its dense entries, as U^T U without pivoting, which takes
  /// half the work of an LU. It is null if a pivot is too small. `is_damped` says that the entries
  /// are not quite the matrix's.
  std::shared_ptr<const StoredMap>
  factored_inverse(const SystemMatrix &matrix, Matrix entries, bool is_damped);
} // namespace arcwave::internal
