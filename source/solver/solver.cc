#include "solver/solver.h"

#include "base/errors.h"
#include "base/heuristics.h"
#include "solver/access.h"
#include "solver/agreement.h"
#include "solver/load_equations.h"
#include "spaces/first_bases.h"

namespace arcwave::internal
{
  namespace
  {
    /// With a larger error, the modes that couple the arcs may yet be missing.
    constexpr double rough_truncation_error = 0.3;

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

    SystemMatrix::Settings
    first_settings(const ProblemDefinition &problem, const ScatteringProblem::AdditionalData &data)
    {
      using Storage   = ScatteringProblem::Storage;
      using Skeletons = LayerPotentials::Skeletons;
      // The inverse magnifies the errors beside a sliver by one over its energy.
      std::vector<double> precision_factors(problem.domain->graph.edges.size());
      for (Index edge = 0; edge < precision_factors.size(); ++edge)
        precision_factors[edge] =
          std::min(problem.domain->least_energy(edge) / heuristics::energy_at_full_accuracy, 1.);
      return {problem.budget().first_accuracy(),
              data.storage == Storage::pairwise     ? Skeletons::none :
              data.storage == Storage::hierarchical ? Skeletons::all :
                                                      Skeletons::where_they_pay,
              data.degrees.empty(), std::move(precision_factors)};
    }
  } // namespace

  Estimate
  Equations::estimate(Solver &solver, const Index /*goal*/, const ErrorBudget &budget)
  {
    return solver.estimate(iterate, budget);
  }

  Solver::Solver(std::shared_ptr<const ProblemDefinition> definition,
                 const ScatteringProblem::AdditionalData &data)
    : problem(std::move(definition))
    , points(*problem->domain, to_targets(data.probe_points))
    , ranks(data.mpi_communicator)
    , memory(ranks)
    , automatic(data.degrees.empty())
    , progress(data.progress)
    , linear(first_settings(*problem, data), ranks, data.belos_parameters)
  {
    require_same_problem(ranks, *problem, data);
    if (!try_bases(automatic ? first_bases(*problem->domain, data.tolerance) :
                               fixed_bases(*problem->domain,
                                           given_modes(data.degrees, problem->arcs.size()))))
      reject("the problem ", shortage->text());

    Index largest = 1;
    for (Index network = 0; network < space->n_networks(); ++network)
      largest = std::max(largest, space->basis(network).members().size());
    linear.set_accuracy(problem->budget().first_accuracy(largest));
  }

  std::optional<Solver::CachedOperator>
  Solver::cached_operator() const
  {
    return linear.assembled().matrix ?
             std::optional(CachedOperator{linear.assembled(), linear.settings()}) :
             std::nullopt;
  }

  void
  Solver::resume(CachedOperator earlier)
  {
    const Discretization &before = earlier.system.matrix->discretization();
    if (automatic && !try_bases(transferred_bases(*space, before)))
      return;
    const auto          numbers = earlier_edges(problem->domain->graph, before.domain().graph);
    std::vector<double> factors(numbers.size(), 1);
    for (Index edge = 0; edge < factors.size(); ++edge)
      if (numbers[edge])
        factors[edge] = std::min(earlier.settings.precision_factors[*numbers[edge]] /
                                   linear.settings().precision_factors[edge],
                                 1.);
    linear.refine_entries(factors);
    linear.set_accuracy(earlier.settings.accuracy, std::move(earlier.system));
  }

  bool
  Solver::try_bases(std::optional<Bases> bases)
  {
    if (!bases)
      return false;
    auto next = std::make_shared<const Discretization>(problem->domain, std::move(*bases));
    shortage  = memory.shortage(*next, linear.settings());
    if (shortage)
      return false;
    space = std::move(next);
    adjoints.reset();
    return true;
  }

  Estimate
  Solver::converge(Equations &equations)
  {
    Estimate first;
    if (Iterate &iterate = equations.iterate; problem->arcs.empty())
      {
        iterate.space = space;
        iterate.x = iterate.b = Matrix(0, iterate.excitations.size());
        first.reports.resize(iterate.excitations.size());
        return first;
      }

    shortage.reset();
    equations.prepare(*this);
    const std::vector<ErrorBudget> goals = equations.goals(problem->budget());
    std::vector<Refinement>        refinements;
    refinements.reserve(goals.size());
    for (const ErrorBudget &budget : goals)
      refinements.emplace_back(budget, automatic);

    for (bool is_refined = true; is_refined;)
      {
        equations.solve(*this, refinements[0].linear_target());
        first      = equations.estimate(*this, 0, goals[0]);
        is_refined = refine(refinements[0], first);
        for (Index goal = 1; goal < goals.size() && !is_refined; ++goal)
          is_refined = refine(refinements[goal], equations.estimate(*this, goal, goals[goal]));
        if (!is_refined && linear.uncover_modes(equations.iterate.resting_motions(), progress))
          {
            is_refined = true;
            adjoints.reset();
            refinements[0] = Refinement(goals[0], automatic);
          }
      }

    for (ErrorReport &report : first.reports)
      if (report.error > problem->tolerance)
        report.shortage = shortage;
    return first;
  }

  Estimate
  Solver::estimate(const Iterate &iterate, const ErrorBudget &budget)
  {
    const Monitor::Phase phase(progress, "error estimate");
    return estimate_errors(iterate, linear, budget, adjoints);
  }

  bool
  Solver::refine(Refinement &refinement, const Estimate &estimate)
  {
    Refinement::Step step = refinement.next(estimate, *space, linear.settings());
    if (try_bases(std::move(step.bases)))
      linear.expect_small_changes(estimate.truncation_error < rough_truncation_error);
    else if (!step.accuracy && step.precision_factors.empty())
      return step.iterates_further;
    if (step.accuracy)
      linear.set_accuracy(*step.accuracy);
    if (!step.precision_factors.empty())
      linear.refine_entries(step.precision_factors);
    adjoints.reset();
    return true;
  }

  std::vector<Solution>
  Solver::solve(const std::vector<Load> &loads, const Openings openings)
  {
    if (loads.empty())
      return {};
    LoadEquations equations(*this, loads, openings);
    Estimate      estimate = converge(equations);
    return make_solutions(loads, std::move(equations.iterate), std::move(estimate));
  }

  std::vector<Solution>
  Solver::make_solutions(const std::vector<Load> &loads, Iterate iterate, Estimate estimate) const
  {
    const std::vector<double> scales = iterate.space->scales();
    const auto                set    = std::make_shared<SolutionSet>();
    std::vector<Solution>     solutions;
    for (Index load = 0; load < iterate.x.n_columns(); ++load)
      {
        double work = 0;
        for (Index i = 0; i < scales.size(); ++i)
          {
            work += cross(iterate.x(i, load), iterate.b(i, load));
            iterate.x(i, load) *= scales[i];
          }
        set->powers.push_back(problem->domain->medium().omega * work / 2);
        set->loads.push_back(loads.empty() ? std::make_shared<const LoadDefinition>() :
                                             Access::definition(loads[load]));
        solutions.push_back(Access::make_solution(set, load));
      }

    for (ErrorReport &report : estimate.reports)
      if (estimate.arc_of_lost_opening && report.error < 1)
        std::tie(report.error, report.worst_arc) = std::pair(1., *estimate.arc_of_lost_opening);

    set->definition         = problem;
    set->accuracy           = iterate.accuracy_for(problem->budget().for_evaluation());
    set->discretization     = iterate.space;
    set->uncertain_openings = std::move(estimate.uncertain_openings);
    set->coefficients       = std::move(iterate.x);
    set->excitations        = std::move(iterate.excitations);
    set->reports            = std::move(estimate.reports);
    return solutions;
  }

  Solution
  Solver::make_solution(const Matrix &x, const ErrorReport &report) const
  {
    Iterate iterate{{Excitation()}, {}, Openings::unread};
    iterate.space = space;
    iterate.x     = x;
    iterate.b     = Matrix(x.n_rows(), 1);
    Estimate estimate;
    estimate.reports = {report};
    return make_solutions({}, std::move(iterate), std::move(estimate))[0];
  }

  Matrix
  Solver::solve_without_refinement(const Matrix &b, const double precision_factor)
  {
    const System &present = system();
    if (linear.is_direct())
      return *present.preconditioner * b;

    Iterate iterate{std::vector<Excitation>(b.n_columns()), {}, Openings::unread};
    iterate.space = space;
    linear.solve(
      b, iterate.x, precision_factor * problem->budget().for_linear_solver(),
      [&](const Matrix &errors) { return iterate.measure(errors); }, progress);
    return std::move(iterate.x);
  }

  Matrix
  Solver::right_hand_side(const Load &load)
  {
    LoadEquations equations(*this, {load}, Openings::unread);
    equations.project(*this);
    return std::move(equations.iterate.b);
  }

  Solution
  Solver::adopt(const Load &load, const Matrix &x, const Index n_iterations)
  {
    LoadEquations equations(*this, {load}, Openings::covered);
    equations.project(*this);
    Iterate &iterate     = equations.iterate;
    iterate.x            = x;
    iterate.space        = space;
    iterate.n_iterations = {n_iterations};
    system();

    Matrix residual;
    linear.check(
      iterate.b, x, [&](const Matrix &errors) { return iterate.measure(errors); }, residual);
    Estimate estimate = equations.estimate(*this, 0, problem->budget());
    return make_solutions({load}, std::move(iterate), std::move(estimate))[0];
  }

  ScatteringProblem::Statistics
  Solver::statistics() const
  {
    ScatteringProblem::Statistics result;
    result.n_unknowns = space->size();
    result.seconds    = progress.seconds();
    if (const System &assembled = linear.assembled(); assembled.matrix && assembled.preconditioner)
      {
        result.operator_bytes       = assembled.matrix->n_bytes();
        result.preconditioner_bytes = assembled.preconditioner->n_bytes();
        result.nonzero_share        = assembled.matrix->nonzero_share();
      }
    return result;
  }
} // namespace arcwave::internal
