#pragma once

#include "base/matrix.h"

#include <functional>

namespace arcwave::internal
{
  /// GMRES in complex arithmetic from a zero start, until the norm of the residual is below
  /// `target` or the iterations run out. Neither deal.II nor Belos has one, and their real forms
  /// would take twice the iterations, each of which solves with the body's matrix.
  Matrix
  minimize_residual(const std::function<Matrix(const Matrix &)> &apply,
                    const Matrix                                &b,
                    double                                       target,
                    Index                                        most_iterations);
} // namespace arcwave::internal
