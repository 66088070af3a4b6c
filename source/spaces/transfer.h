#pragma once

#include "spaces/discretization.h"

namespace arcwave::internal
{
  /// The coefficients of an element's shapes (rows) that come nearest to some densities (columns),
  /// by least squares. `densities` has a row for each of the parameters t.
  RealMatrix
  fit_shapes(const Element &element, const std::vector<double> &t, const RealMatrix &densities);

  /// Scaled vectors of one discretization in a finer one of the same domain. They stay exactly what
  /// they were, but where the new functions lack the singularity of a tip.
  Matrix
  transfer(const Discretization &from, ConstView x, const Discretization &to);
} // namespace arcwave::internal
