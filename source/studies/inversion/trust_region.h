#pragma once

#include "base/dense/matrix.h"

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
    /// The sum after a step from the present point, or nothing where the problem has no meaning.
    std::function<std::optional<double>(const RealMatrix &step)> evaluate;
    /// Moves to the point that was evaluated last. The problem may weigh its terms anew there.
    std::function<Quadratic()> accept;
    /// Told after each trial whether the search has moved there, and the length of the step.
    /// Returns whether to go on.
    std::function<bool(bool accepted, double step)> goes_on;
  };

  /// Runs ROL's trust-region method on the model of Gauss and Newton. The sum at the first
  /// point is `start`. A step of the length 1 must be about as long as the model may hold.
  void
  search_in_trust_region(const Quadratic &start, const LeastSquaresProblem &problem);
} // namespace arcwave::internal
