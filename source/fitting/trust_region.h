#pragma once

#include "base/matrix.h"

#include <functional>
#include <optional>

namespace arcwave::internal
{
  /// A sum of squared residuals r near a point, where their Jacobian is J.
  struct Quadratic
  {
    double squares = 0;
    /// J^T r, as a column, and J^T J.
    RealMatrix gradient, curvature;
  };

  /// What a search asks of its problem.
  struct LeastSquaresProblem
  {
    /// Nothing, where the problem has no meaning.
    std::function<std::optional<Quadratic>(const std::vector<double> &)> evaluate;
    /// Told after each trial whether the search has moved there, and the length of the step.
    /// Returns whether to go on.
    std::function<bool(bool accepted, double step)> goes_on;
  };

  /// Runs ROL's trust-region method on the model of Gauss and Newton. It starts from 0, where the
  /// sum is `start`. A step of the length 1 must be about as long as the model may hold.
  void
  search_in_trust_region(const Quadratic &start, const LeastSquaresProblem &problem);
} // namespace arcwave::internal
