#include "studies/array/array.h"

#include "boundaries/layered/surface_source.h"
#include "boundaries/surface_loads.h"
#include "solver/access.h"
#include "solver/load_equations.h"

namespace arcwave
{
  using namespace internal;

  std::vector<Complex>
  internal::direct_waves(const ProblemDefinition &problem, const TransducerArray &array)
  {
    std::vector<double> distances(array.n_elements);
    for (Index k = 0; k < distances.size(); ++k)
      distances[k] = static_cast<double>(k) * array.pitch;
    return dynamic_cast<const SurfaceSource &>(
             *array_elements(*problem.domain, array, 0, 1)[0].placed->source)
      .received(distances, problem.budget().for_evaluation());
  }

  ArrayMatrices
  internal::solve_array(Solver &solver, const TransducerArray &array, const double tolerance_factor)
  {
    const ProblemDefinition   &problem = solver.definition();
    const std::vector<Complex> direct  = direct_waves(problem, array);
    LoadEquations              equations(
                   array_elements(*problem.domain, array, 0, array.n_elements), [&](const double largest) {
        return std::clamp(magnitude(direct[0]), largest, tolerance_factor * largest);
      });
    const ErrorReport report = worst_of(solver.converge(equations).reports);
    const Matrix     &echoes = equations.iterate.works->values;

    ArrayMatrices result;
    result.scattered.assign(array.n_elements, std::vector<Complex>(array.n_elements));
    result.total = result.scattered;
    for (Index i = 0; i < array.n_elements; ++i)
      for (Index j = 0; j < array.n_elements; ++j)
        {
          result.scattered[i][j] = (echoes(i, j) + echoes(j, i)) / 2.;
          result.total[i][j]     = result.scattered[i][j] + direct[std::max(i, j) - std::min(i, j)];
        }
    result.error_estimate = report.error;
    result.converged      = report.error <= problem.tolerance;
    result.worst_arc      = report.worst_arc;
    result.obstacle       = report.obstacle();
    return result;
  }

  ArrayMatrices
  array_matrices(ScatteringProblem &problem, const TransducerArray &array)
  {
    return solve_array(Access::solver(problem), array);
  }
} // namespace arcwave
