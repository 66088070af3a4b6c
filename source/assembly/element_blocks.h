#pragma once

// Scaled Galerkin blocks of any bases, summed from pairs of their elements.

#include "spaces/basis.h"

namespace arcwave::internal
{
  /// The bases are those of two different networks.
  Matrix
  couple_elements(const Domain &domain, const Basis &rows, const Basis &columns, double accuracy);

  /// A basis with itself, springs included. None of its elements may have two tips.
  Matrix
  couple_own_elements(const Domain &domain, const Basis &basis, double accuracy);
} // namespace arcwave::internal
