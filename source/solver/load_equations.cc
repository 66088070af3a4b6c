#include "solver/load_equations.h"

#include "solver/access.h"
#include "solver/agreement.h"
#include "spaces/transfer.h"

namespace arcwave::internal
{
  LoadEquations::LoadEquations(const Solver              &solver,
                               const std::vector<Load>   &loads,
                               const Openings             openings,
                               const std::vector<Planar> &points)
    : Equations({{}, {}, openings})
  {
    const std::shared_ptr<const Domain> &domain = solver.definition().domain;
    solver.communicator().together([&] {
      for (const Load &load : loads)
        iterate.excitations.push_back(Access::definition(load)->realize(domain));
    });
    std::vector<Planar> all = solver.probes().all();
    all.insert(all.end(), points.begin(), points.end());
    iterate.probes = (points.empty() ? solver.probes() : Probes(*domain, std::move(all)))
                       .reached_by(*domain, iterate.excitations);
  }

  LoadEquations::LoadEquations(std::vector<Excitation>              excitations,
                               const std::function<double(double)> &reference_magnitude)
    : Equations({std::move(excitations), {}, Openings::unread})
  {
    iterate.works = {reference_magnitude,
                     Matrix(iterate.excitations.size(), iterate.excitations.size())};
  }

  void
  LoadEquations::expand(Solver &solver)
  {
    const Discretization &space  = *solver.discretization();
    double                finest = solver.accuracy();
    for (Index network = 0; network < space.n_networks(); ++network)
      for (const Index edge : space.domain().network(network).edges)
        if (!space.basis(network).series_arc())
          finest = std::min(finest, solver.linear_system().settings().accuracy_on(edge));
    if (std::exchange(accuracy, finest) == finest)
      return;
    const Monitor::Phase phase(solver.monitor(), "right-hand sides");
    solver.communicator().together([&] { data.emplace(space, iterate.excitations, accuracy); });
    iterate.load_errors.resize(data->n_loads());
    for (Index load = 0; load < data->n_loads(); ++load)
      iterate.load_errors[load] = data->error(load);
  }

  void
  LoadEquations::prepare(Solver &solver)
  {
    const double tolerance = solver.definition().tolerance;
    if (solver.is_automatic())
      solver.try_bases(bases_for_sources(*solver.discretization(), iterate.excitations, tolerance));
    expand(solver);
    if (solver.is_automatic())
      solver.try_bases(bases_for_data(*solver.discretization(), *data, tolerance));
    solver.linear_system().expect_loads(iterate.excitations.size());
  }

  void
  LoadEquations::project(Solver &solver)
  {
    expand(solver);
    const Monitor::Phase phase(solver.monitor(), "right-hand sides");
    solver.communicator().together([&] { iterate.b = data->vectors(*solver.discretization()); });
    require_same_loads(solver.communicator(), iterate.b);
  }

  void
  LoadEquations::solve(Solver &solver, const double target)
  {
    project(solver);
    const std::shared_ptr<const Discretization> &space = solver.discretization();
    Matrix start = iterate.space ? transfer(*iterate.space, iterate.x, *space) : Matrix();
    iterate.forget_solution();
    iterate.x     = std::move(start);
    iterate.space = space;
    iterate.resting =
      RestingRegions::find(*space, iterate.excitations, solver.definition().budget());
    solver.system();

    const std::vector<Index> more = solver.linear_system().solve(
      iterate.b, iterate.x, target, [&](const Matrix &errors) { return iterate.measure(errors); },
      solver.monitor());
    if (iterate.resting)
      iterate.resting->bring_to_rest(iterate.excitations, iterate.x);
    iterate.n_iterations.resize(more.size());
    std::transform(more.begin(), more.end(), iterate.n_iterations.begin(),
                   iterate.n_iterations.begin(), std::plus<>());
    if (iterate.works)
      multiply(-1, iterate.b, Op::transpose, iterate.x, Op::none, 0, iterate.works->values);
  }
} // namespace arcwave::internal
