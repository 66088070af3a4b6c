#pragma once

#include "base/dense/symmetric_matrix.h"
#include "spaces/discretization.h"

namespace arcwave::internal
{
  /// The scaled Galerkin matrix of a network with itself: V for rigid arcs, and W with the springs
  /// of the faces for cracks.
  struct SelfBlock
  {
    SymmetricMatrix<Complex> matrix;
    /// The relative error that the sampling leaves.
    double error;
  };

  SelfBlock
  assemble_self_block(const Discretization &discretization, Index network, double accuracy);
} // namespace arcwave::internal
