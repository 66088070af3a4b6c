#include "solver/solver.h"

#include "base/dense/blas.h"
#include "base/errors.h"
#include "solver/access.h"
#include "solver/agreement.h"
#include "spaces/first_bases.h"

namespace arcwave::internal
{
  namespace
  {
    /// Up to this many networks, one block for each pair is quicker than a hierarchy.
    constexpr Index most_pairwise_networks = 200;

    /// Up to this many unknowns on panels, dense blocks are quicker than patches.
    constexpr double most_dense_unknowns = 3000;

    /// With a larger error, the modes that couple the arcs may yet be missing.
    constexpr double rough_truncation_error = 0.3;

    std::shared_ptr<const ProblemDefinition>
    define(const std::vector<Arc>                  &arcs,
           const Material                          &material,
           const double                             omega,
           const ScatteringProblem::AdditionalData &data,
           const std::optional<Period>             &period)
    {
      std::vector<ArcDefinition> definitions = Access::definitions(arcs);
      if (arcs.empty() && !data.surface)
        reject("there are no arcs");
      check_polarization(material, data.polarization);
      check_limits(definitions, material, omega, data.tolerance);
      const bool may_meet =
        data.junctions.value_or(data.surface || may_meet_by_default(definitions));
      const Medium medium(material, omega, data.polarization, reference_length_for(definitions));
      std::optional<Bounded> bounded;
      if (data.surface)
        bounded = {{medium, faces_of(data.surface), period},
                   ErrorBudget{data.tolerance}.for_evaluation()};
      auto domain = std::make_shared<const Domain>(std::move(definitions), medium,
                                                   medium.is_static(), may_meet, bounded);
      return std::make_shared<const ProblemDefinition>(
        ProblemDefinition{arcs, material, std::move(domain), data.tolerance});
    }

    /// Stands for the load in a body, whose field is not the arcs' to evaluate.
    std::vector<Load>
    no_load()
    {
      return {Access::make_load({[](const auto & /*domain*/) { return Excitation(); }, {}})};
    }

    std::vector<Index>
    given_modes(const std::vector<unsigned int> &degrees, const Index n_arcs)
    {
      if (degrees.size() != 1 && degrees.size() != n_arcs)
        reject("there are ", degrees.size(), " degrees for ", n_arcs, " arcs");
      std::vector<Index> n_modes(n_arcs);
      for (Index arc = 0; arc < n_arcs; ++arc)
        {
          const Index degree = degrees[degrees.size() == 1 ? 0 : arc];
          if (degree > highest_degree)
            reject("the degree is ", degree, ", and the limit is ", highest_degree);
          n_modes[arc] = degree + 1;
        }
      return n_modes;
    }

    SystemMatrix::Options
    first_options(const ProblemDefinition &problem, const ScatteringProblem::AdditionalData &data)
    {
      using Storage = ScatteringProblem::Storage;
      SystemMatrix::Options options{problem.budget().first_accuracy(),
                                    data.storage == Storage::hierarchical, data.degrees.empty()};
      if (data.storage == Storage::hierarchical)
        options.most_dense_unknowns = 0;
      else if (data.storage == Storage::automatic)
        {
          options.hierarchical        = problem.domain->n_networks() > most_pairwise_networks;
          options.most_dense_unknowns = most_dense_unknowns;
        }
      return options;
    }
  } // namespace

  Solver::Solver(const std::vector<Arc>                  &arcs,
                 const Material                          &material,
                 const double                             omega,
                 const ScatteringProblem::AdditionalData &data,
                 const std::optional<Period>             &period)
    : Solver(define(arcs, material, omega, data, period), data)
  {}

  Solver::Solver(std::shared_ptr<const ProblemDefinition> definition,
                 const ScatteringProblem::AdditionalData &data)
    : problem(std::move(definition))
    , probes(*problem->domain, to_targets(data.probe_points))
    , ranks(data.mpi_communicator)
    , memory(ranks)
    , automatic(data.degrees.empty())
    , monitor(data.progress)
    , linear(first_options(*problem, data), ranks, data.belos_parameters)
  {
    require_same_problem(ranks, *problem, data);
    set_bases(automatic ?
                first_bases(*problem->domain, data.tolerance) :
                fixed_bases(*problem->domain, given_modes(data.degrees, problem->arcs.size())));
    if (linear.options().asks_for_patches(*space))
      {
        Index largest = 0;
        for (Index network = 0; network < space->n_networks(); ++network)
          largest = std::max(largest, space->size(network));
        linear.set_accuracy(problem->budget().first_accuracy(largest));
      }
  }

  void
  Solver::set_bases(Bases bases)
  {
    if (!try_bases(std::move(bases)))
      reject("the problem ", shortage->text());
  }

  std::optional<Solver::Groundwork>
  Solver::groundwork() const
  {
    if (problem->domain->has_collars() || !linear.assembled().matrix)
      return {};
    return Groundwork{linear.assembled().matrix, linear.options().accuracy};
  }

  void
  Solver::resume(const Groundwork &earlier)
  {
    if (!problem->domain->has_collars() && try_bases(earlier.matrix->discretization().bases()))
      linear.set_accuracy(earlier.accuracy, earlier.matrix);
  }

  bool
  Solver::try_bases(std::optional<Bases> bases)
  {
    if (!bases)
      return false;
    auto next = std::make_shared<const Discretization>(problem->domain, std::move(*bases));
    shortage  = memory.shortage(*next, linear.options());
    if (shortage)
      return false;
    space = std::move(next);
    return true;
  }

  Iterate
  Solver::begin(const std::vector<Load> &loads, const std::vector<Planar> &points) const
  {
    Iterate iterate;
    ranks.together([&] {
      for (const Load &load : loads)
        iterate.excitations.push_back(Access::definition(load)->realize(problem->domain));
    });
    std::vector<Planar> all = probes.all();
    all.insert(all.end(), points.begin(), points.end());
    iterate.probes = (points.empty() ? probes : Probes(*problem->domain, std::move(all)))
                       .reached_by(*problem->domain, iterate.excitations);
    return iterate;
  }

  void
  Solver::project_loads(Iterate &iterate)
  {
    const Monitor::Phase phase(monitor, "right-hand sides");
    ranks.together(
      [&] { iterate.data.emplace(*space, iterate.excitations, linear.options().accuracy); });
  }

  std::vector<Index>
  Solver::solve_linear_system(Iterate &iterate, const double target)
  {
    if (iterate.surroundings)
      {
        iterate.forget_solution();
        iterate.x     = iterate.surroundings->solve(system());
        iterate.b     = Matrix(space->size(), 1);
        iterate.space = space;
        iterate.judge(iterate.b);
        return {0};
      }
    Matrix &b = iterate.b;
    {
      const Monitor::Phase phase(monitor, "right-hand sides");
      ranks.together([&] { b = iterate.data->vectors(*space); });
      require_same_loads(ranks, b);
    }
    const bool continues = iterate.space && space->extends(*iterate.space);
    if (!continues)
      iterate.forget_solution();
    system();
    Matrix start(b.n_rows(), continues ? b.n_columns() : 0);
    for (Index network = 0; continues && network < space->n_networks(); ++network)
      copy(iterate.space->part(iterate.x.view(), network), space->part(start.view(), network));
    iterate.x                     = std::move(start);
    iterate.space                 = space;
    const auto            judge   = [&](const Matrix &errors) { return iterate.judge(errors); };
    LinearSystem::Outcome outcome = linear.solve(b, iterate.x, target, judge, monitor);
    if (iterate.works)
      multiply(-1, b, Op::transpose, iterate.x, Op::none, 0, iterate.works->values);
    return std::move(outcome.n_iterations);
  }

  std::vector<Solution>
  Solver::finish(const std::vector<Load> &loads,
                 Iterate                  iterate,
                 std::vector<ErrorReport> reports) const
  {
    const std::vector<double> scales = iterate.space->scales();
    const auto                set    = std::make_shared<SolutionSet>();
    std::vector<Solution>     solutions;
    for (Index load = 0; load < loads.size(); ++load)
      {
        double work = 0;
        for (Index i = 0; i < scales.size(); ++i)
          {
            work += cross(iterate.x(i, load), iterate.b(i, load));
            iterate.x(i, load) *= scales[i];
          }
        set->powers.push_back(problem->domain->medium().omega * work / 2);
        set->loads.push_back(Access::definition(loads[load]));
        solutions.push_back(Access::make_solution(set, load));
      }
    set->definition     = problem;
    set->discretization = iterate.space;
    set->stiffened_arcs = linear.stiffened_arcs(problem->budget().for_openings());
    set->coefficients   = std::move(iterate.x);
    set->excitations    = std::move(iterate.excitations);
    set->reports        = std::move(reports);
    return solutions;
  }

  std::vector<Solution>
  Solver::solve(const std::vector<Load> &loads)
  {
    if (loads.empty())
      return {};
    Iterate                  iterate = begin(loads);
    std::vector<ErrorReport> reports = converge(iterate);
    return finish(loads, std::move(iterate), std::move(reports));
  }

  Iterate
  Solver::begin_reciprocal(std::vector<Excitation>              excitations,
                           const std::function<double(double)> &reference_magnitude) const
  {
    Iterate iterate;
    iterate.works       = {reference_magnitude, Matrix(excitations.size(), excitations.size())};
    iterate.excitations = std::move(excitations);
    iterate.probes      = Probes(*problem->domain, {});
    return iterate;
  }

  std::vector<ErrorReport>
  Solver::converge(Iterate &iterate)
  {
    const Index n_loads = iterate.excitations.size();
    if (problem->arcs.empty())
      {
        iterate.space = space;
        iterate.x = iterate.b = Matrix(0, n_loads);
        return std::vector<ErrorReport>(n_loads);
      }
    shortage.reset();
    if (automatic)
      try_bases(bases_for_sources(*space, iterate.excitations, problem->tolerance));
    project_loads(iterate);
    if (automatic)
      try_bases(bases_for_data(*space, *iterate.data, problem->tolerance));
    linear.expect_loads(n_loads, *space);

    std::vector<Index> n_iterations(n_loads);
    for (Refinement refinement = make_refinement(problem->budget());;)
      {
        const std::vector<Index> more = solve_linear_system(iterate, refinement.linear_target());
        Estimate                 estimate = [&] {
          const Monitor::Phase phase(monitor, "error estimate");
          return estimate_errors(iterate, linear, problem->budget());
        }();
        for (Index load = 0; load < n_loads; ++load)
          estimate.reports[load].n_iterations = n_iterations[load] += more[load];

        const double earlier_accuracy = accuracy();
        if (!refine(refinement, estimate))
          {
            for (ErrorReport &report : estimate.reports)
              if (report.error > problem->tolerance)
                report.shortage = shortage;
            return std::move(estimate.reports);
          }
        if (accuracy() != earlier_accuracy)
          project_loads(iterate);
      }
  }

  bool
  Solver::refine(Refinement &refinement, const Estimate &estimate)
  {
    Refinement::Step step = refinement.next(estimate, *space, accuracy());
    if (try_bases(std::move(step.bases)))
      linear.keep_coarse_part(estimate.truncation_error < rough_truncation_error);
    else if (!step.accuracy)
      return false;
    if (step.accuracy)
      linear.set_accuracy(*step.accuracy);
    return true;
  }

  Matrix
  Solver::solve_without_refinement(const Matrix &b)
  {
    Iterate iterate;
    iterate.excitations.resize(b.n_columns());
    iterate.probes = Probes(*problem->domain, {});
    iterate.space  = space;
    if (system().preconditioner->is_exact_inverse())
      return *system().preconditioner * b;
    linear.solve(
      b, iterate.x, problem->budget().for_linear_solver(),
      [&](const Matrix &errors) { return iterate.judge(errors); }, monitor);
    return std::move(iterate.x);
  }

  Estimate
  Solver::estimate(Iterate &iterate, const ErrorBudget &budget) const
  {
    iterate.judge(Matrix(iterate.x.n_rows(), iterate.x.n_columns()));
    return estimate_errors(iterate, linear, budget);
  }

  ErrorReport
  Solver::converge_in_surroundings(const Iterate::Surroundings &surroundings)
  {
    Iterate iterate      = begin(no_load());
    iterate.surroundings = surroundings;
    return converge(iterate)[0];
  }

  Solution
  Solver::solution_in_surroundings(const Matrix &x, const ErrorReport &report) const
  {
    Iterate iterate = begin(no_load());
    iterate.x       = x;
    iterate.b       = Matrix(x.n_rows(), 1);
    iterate.space   = space;
    return finish(no_load(), std::move(iterate), {report})[0];
  }

  Matrix
  Solver::right_hand_side(const Load &load)
  {
    Iterate iterate = begin({load});
    project_loads(iterate);
    return iterate.data->vectors(*space);
  }

  Solution
  Solver::adopt(const Load &load, const Matrix &x, const Index n_iterations)
  {
    Iterate iterate = begin({load});
    project_loads(iterate);
    iterate.x     = x;
    iterate.space = space;
    system();
    iterate.b = iterate.data->vectors(*space);
    Matrix residual;
    linear.check(
      iterate.b, x, [&](const Matrix &errors) { return iterate.judge(errors); }, residual);
    Estimate estimate                = estimate_errors(iterate, linear, problem->budget());
    estimate.reports[0].n_iterations = n_iterations;
    return finish({load}, std::move(iterate), std::move(estimate.reports))[0];
  }

  ScatteringProblem::Statistics
  Solver::statistics() const
  {
    ScatteringProblem::Statistics result;
    result.n_unknowns = space->size();
    result.seconds    = monitor.seconds();
    if (const System &assembled = linear.assembled(); assembled.matrix && assembled.preconditioner)
      {
        result.operator_bytes       = assembled.matrix->n_bytes();
        result.preconditioner_bytes = assembled.preconditioner->n_bytes();
        result.nonzero_share        = assembled.matrix->nonzero_share();
      }
    return result;
  }
} // namespace arcwave::internal
