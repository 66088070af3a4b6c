#pragma once

#include "hmatrix/sparse_entry.h"
#include "spaces/discretization.h"

namespace arcwave::internal
{
  /// The local term of the scaled equations: minus the Galerkin matrix of the tractions that the
  /// faces put up against their opening. Entries for one place add up.
  std::vector<hmatrix::SparseEntry>
  face_law(const Discretization &space);
} // namespace arcwave::internal
