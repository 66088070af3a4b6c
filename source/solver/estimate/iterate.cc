#include "solver/estimate/iterate.h"

namespace arcwave::internal
{
  const std::vector<double> &
  Iterate::measure(Matrix errors)
  {
    if (resting)
      resting->motions().remove_motions(errors);
    measures.clear();
    algebraic_errors.clear();
    for (Index load = 0; load < x.n_columns(); ++load)
      {
        measures.emplace_back(*space, &x(0, load), probes, excitations[load], least_strain);
        algebraic_errors.push_back(measures[load].of_noise(&errors(0, load)));
      }
    error_vectors = space->has_panels() ? std::move(errors) : Matrix();
    return algebraic_errors;
  }

  Matrix
  Iterate::response(const LinearMap &inverse, const ConstView loads) const
  {
    return solve_apart_from(
      resting_motions(), [&](const ConstView b) { return inverse * b; }, loads);
  }

  double
  Iterate::accuracy_for(const double of_stress) const
  {
    double least = of_stress;
    for (const ErrorMeasure &one : measures)
      least = std::min(least, one.accuracy_for(of_stress));
    return least;
  }

  const ConstraintTerm *
  Iterate::resting_motions() const
  {
    return resting ? &resting->motions() : nullptr;
  }

  void
  Iterate::forget_solution()
  {
    measures.clear();
    x = error_vectors = {};
    resting.reset();
    space.reset();
  }
} // namespace arcwave::internal
