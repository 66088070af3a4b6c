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
    if (!resting)
      return inverse * loads;
    Matrix balanced(loads);
    resting->motions().remove_work(balanced);
    Matrix changes = inverse * balanced;
    resting->motions().remove_motions(changes);
    return changes;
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
