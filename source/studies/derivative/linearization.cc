#include "studies/derivative/linearization.h"

#include "base/dense/blas.h"
#include "boundaries/surface_loads.h"
#include "solver/access.h"
#include "studies/derivative/reading.h"

#include <arcwave/exceptions.h>

namespace arcwave::internal
{
  namespace
  {
    /// Whether the derivatives of the densities need not be resolved. The error of a result's
    /// derivative is the product of theirs with that of its adjoint, and more of that kind. On a
    /// series, the adjoint of a wave is as exact as the solution. On panels it has half of the
    /// digits, and that of an intensity factor or of a near point has none.
    bool
    has_exact_adjoints(const Discretization           &space,
                       const std::optional<Receivers> &receivers,
                       const Iterate                  &iterate)
    {
      return iterate.probes.all().empty() && (!receivers || receivers->factors.empty()) &&
             std::all_of(space.bases().begin(), space.bases().end(),
                         [](const auto &basis) { return basis->series_arc().has_value(); });
    }

    /// The adjoint of an intensity factor or of a near point peaks on the shortest panel, and its
    /// error is measured against that peak. The gradient reads it everywhere.
    constexpr double precision_of_adjoints_on_panels = 1e-6;

    Matrix
    symmetric_part(const ConstView a)
    {
      Matrix part(a.n_rows, a.n_rows);
      add(0.5, a, part);
      add(0.5, transposed(a), part);
      return part;
    }
  } // namespace

  Linearization::Linearization(Solver                      &solver,
                               const std::vector<Load>     &loads,
                               const std::vector<Reading>  &readings,
                               const std::vector<Velocity> &velocities,
                               const Check                  check)
    : LoadEquations(solver,
                    loads,
                    check == Check::derivatives ? Openings::covered : Openings::unread,
                    points_of(readings))
    , check(check)
    , results(readings.size(), loads.size())
  {
    if (loads.empty())
      reject("a derivative needs a load");
    // Whether there are tips among the readings decides on the check.
    receivers.emplace();
    for (const Reading &reading : readings)
      if (Access::definition(reading).kind == ReadingDefinition::Kind::intensity_factor)
        receivers->factors.push_back(Access::definition(reading).factor);
    const Estimate of_values = converge(solver, velocities);

    solutions                = solver.make_solutions(loads, iterate, of_values);
    const ReadingTable table = take_readings(solutions, readings);
    for (Index load = 0; load < table.size(); ++load)
      std::copy(table[load].begin(), table[load].end(), results.view().column(load));
    receivers = receivers_for(readings, solver.definition());
  }

  Linearization::Linearization(Solver                      &solver,
                               const TransducerArray       &array,
                               const std::vector<Velocity> &velocities,
                               const Check                  check)
    : LoadEquations(array_elements(*solver.definition().domain, array, 0, array.n_elements),
                    [](const double largest) { return largest; })
    , check(check)
  {
    converge(solver, velocities);
    results = symmetric_part(iterate.works->values);
  }

  Estimate
  Linearization::converge(Solver &solver, const std::vector<Velocity> &given)
  {
    const ProblemDefinition &problem = solver.definition();
    if (problem.arcs.empty() || (given.empty() && check == Check::derivatives))
      reject("a derivative needs arcs, and a velocity of theirs");
    for (const Velocity &velocity : given)
      try
        {
          velocities.push_back(edge_velocities(problem.domain->graph, problem.domain->arcs,
                                               Access::definition(velocity)));
          speeds.push_back(Access::definition(velocity).speed());
        }
      catch (const ExcInvalidInput &error)
        {
          reject({ErrorSubject::parameters, {velocities.size()}}, ": ", error.cause());
        }

    Estimate of_values = solver.converge(*this);
    report             = worst_of(of_values.reports);
    if (velocities.empty())
      return of_values;

    if (const double own = report.error; of_derivatives)
      {
        report       = *of_derivatives;
        report.error = std::max(own, iterate.works ? std::sqrt(own * report.error) : report.error);
      }
    converged =
      report.error <= (check == Check::derivatives ? problem.budget().for_derivatives().tolerance :
                                                     problem.tolerance);
    report.shortage = converged ? std::nullopt : solver.memory_shortage();
    own_solver.emplace(solver);
    return of_values;
  }

  std::vector<ErrorBudget>
  Linearization::goals(const ErrorBudget &of_values) const
  {
    if (velocities.empty())
      return {of_values};
    // The error of a product of two solutions is that of one times that of the other.
    const double tolerance = of_values.for_derivatives().tolerance;
    return {of_values,
            {iterate.works ? std::min(square(tolerance) / of_values.tolerance, 0.1) : tolerance}};
  }

  Estimate
  Linearization::estimate(Solver &solver, const Index goal, const ErrorBudget &budget)
  {
    if (goal == 0)
      return LoadEquations::estimate(solver, goal, budget);

    motion.emplace(*iterate.space, velocities, solver.definition().budget().for_evaluation());
    solver.communicator().together([&] {
      equations.emplace(*motion, iterate.excitations, solver.accuracy(), solver.communicator());
    });
    if (check != Check::derivatives || has_exact_adjoints(*iterate.space, receivers, iterate))
      return {};
    Estimate found = estimate_derivatives(solver, budget);
    of_derivatives = worst_of(found.reports);
    return found;
  }

  Estimate
  Linearization::estimate_derivatives(Solver &solver, const ErrorBudget &budget) const
  {
    const Matrix        phases = random_phases(speeds.size(), 1, 0);
    std::vector<double> factors;
    for (Index k = 0; k < speeds.size(); ++k)
      factors.push_back(speeds[k] > 0 ?
                          std::copysign(0.5 + std::abs(phases(k, 0).real()), phases(k, 0).imag()) /
                            speeds[k] :
                          0);
    const Matrix x_derivatives =
      solver.solve_without_refinement(loads_of_derivatives(motion->combined(factors)));

    // Brought to the size of the solution, a derivative is judged as a part of it. It is a quarter
    // of a period ahead, so that in statics the two cannot cancel.
    const double radius = enclosing_disc(iterate.space->domain().arcs).radius;
    Iterate      both   = iterate;
    for (Index load = 0; load < both.x.n_columns(); ++load)
      {
        const ConstView derivative = x_derivatives.view().columns(load, 1);
        const View      sum        = both.x.view().columns(load, 1);
        if (const double size = frobenius_norm(derivative); size > 0)
          add(imaginary_unit *
                (frobenius_norm(sum) > 0 ? std::min(frobenius_norm(sum) / size, radius) : radius),
              derivative, sum);
      }
    both.openings = Openings::unread;
    both.measure(Matrix(both.x.n_rows(), both.x.n_columns()));
    return solver.estimate(both, budget);
  }

  Matrix
  Linearization::loads_of_derivatives(const Motion &along) const
  {
    Matrix loads = equations->of_loads(along);
    add(-1, equations->of_matrix(along, iterate.x), loads);
    return loads;
  }

  Matrix
  Linearization::derivatives()
  {
    return velocities.empty() ? Matrix() : derivatives(*motion);
  }

  Matrix
  Linearization::derivatives(const std::vector<double> &factors)
  {
    return derivatives(motion->combined(factors));
  }

  Matrix
  Linearization::derivatives(const Motion &along)
  {
    if (receivers)
      return receivers->derivatives(
        along, iterate.x, own_solver->solve_without_refinement(loads_of_derivatives(along)));

    // The works are -b^T x. Each solution is the adjoint of the others, so their derivative is the
    // symmetric part of x^T (A' x - 2 b').
    Matrix rest = equations->of_matrix(along, iterate.x);
    add(-2, equations->of_loads(along), rest);
    Matrix works = product(iterate.x, Op::transpose, rest);
    for (Index first = 0, n = works.n_rows(); first < works.n_columns(); first += n)
      copy(symmetric_part(works.view().columns(first, n)).view(), works.view().columns(first, n));
    return works;
  }

  std::vector<double>
  Linearization::gradient(const Matrix &weights)
  {
    Matrix sum = motion->zero_gradient(), adjoints(iterate.x.n_rows(), iterate.x.n_columns());
    if (receivers)
      adjoints = own_solver->solve_without_refinement(
        receivers->add_gradient(*motion, iterate.x, weights, sum),
        iterate.space->has_panels() ? precision_of_adjoints_on_panels : 1);
    else
      multiply(-1, iterate.x, Op::none, symmetric_part(weights), Op::none, 0, adjoints);

    Matrix of_loads = motion->zero_gradient(), of_matrix = of_loads;
    equations->add_load_gradient(*motion, adjoints, of_loads);
    equations->add_matrix_gradient(*motion, adjoints, iterate.x, of_matrix);
    add(receivers ? 1 : 2, of_loads, sum);
    add(-1, of_matrix, sum);
    return motion->derivatives(sum);
  }
} // namespace arcwave::internal
