#include "solver/estimate/iterate.h"

namespace arcwave::internal
{
  const std::vector<double> &
  Iterate::measure(const Matrix &errors)
  {
    measures.clear();
    algebraic_errors.clear();
    for (Index load = 0; load < x.n_columns(); ++load)
      {
        measures.emplace_back(*space, &x(0, load), probes, excitations[load], least_strain);
        algebraic_errors.push_back(measures[load].of_noise(&errors(0, load)));
      }
    error_vectors = space->has_panels() ? errors : Matrix();
    return algebraic_errors;
  }

  void
  Iterate::forget_solution()
  {
    measures.clear();
    x = error_vectors = {};
    space.reset();
  }
} // namespace arcwave::internal
