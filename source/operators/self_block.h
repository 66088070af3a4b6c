#pragma once

#include "base/symmetric_matrix.h"
#include "operators/discretization.h"

namespace arcwave::internal
{
  /// The scaled Galerkin matrix of an arc with itself: V for a rigid arc, W for a crack.
  struct SelfBlock
  {
    SymmetricMatrix<Complex> matrix;
    /// The relative error that the sampling leaves.
    double error;
  };

  /// Samples the kernel's two parts until both are resolved to `accuracy`, treats the logarithm by
  /// product quadrature, and takes a cosine transform in each direction: O(n^2 log n) work.
  SelfBlock
  assemble_self_block(const Scene &scene, Index arc, Index n_modes, double accuracy);
} // namespace arcwave::internal
