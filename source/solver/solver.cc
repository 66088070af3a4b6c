#include "solver/solver.h"

#include <deal.II/lac/solver_control.h>

#include "base/dense.h"
#include "base/errors.h"
#include "base/parallel.h"
#include "geometry/cluster_tree.h"
#include "geometry/validity.h"
#include "solver/access.h"
#include "solver/error_measure.h"
#include "solver/limits.h"
#include "spectral/resolution.h"
#include "trilinos/gmres.h"

#include <utility>

namespace arcwave::internal
{
  namespace
  {
    /// Couplings below this are left to GMRES. It balances the coarse factorisation against
    /// iterations.
    constexpr double first_coarse_threshold = 0.05;
    constexpr double last_coarse_threshold  = 1e-4;

    /// With many loads, the iterations outweigh the factorisation.
    constexpr Index  many_loads                = 24;
    constexpr double coarse_threshold_for_many = 1e-3;

    /// Up to this many arcs, one block for each pair is quicker than a hierarchy.
    constexpr Index most_pairwise_arcs = 200;

    /// Many neglected entries add up in an intensity factor or in the stress at a face. The factor
    /// comes from the random problems of tests/solver/tolerance.cc.
    constexpr double accumulation = 10;

    std::shared_ptr<const Setting>
    make_setting(const std::vector<Arc>                  &arcs,
                 const Material                          &material,
                 const double                             omega,
                 const ScatteringProblem::AdditionalData &data,
                 const bool                               clamped)
    {
      std::vector<Scatterer> scatterers = Access::scatterers(arcs);
      check_limits(scatterers, material, omega, data.tolerance);
      check_disjoint(scatterers);
      // The static single layer is singular for arcs about as large as its reference length.
      const Medium medium(material, omega, data.polarization,
                          50 * enclosing_disc(scatterers).radius);
      return std::make_shared<const Setting>(
        Setting{arcs, material,
                std::make_shared<const Scene>(std::move(scatterers), medium,
                                              medium.is_static() && !clamped),
                data.tolerance});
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

    /// Enough for the waves along each arc and for its shape. Neighbours are left to the error
    /// estimate.
    std::vector<Index>
    first_modes(const Scene &scene, const double tolerance)
    {
      std::vector<Index> n_modes;
      for (const Scatterer &arc : scene.arcs)
        {
          const double waves =
            arc.curve->bandwidth(scene.medium().wavenumber(), infinity, tolerance / 10);
          const double shape =
            -0.25 * std::log10(tolerance) * static_cast<double>(arc.curve->series().size() - 2);
          n_modes.push_back(static_cast<Index>(
            std::clamp<double>(1.1 * waves + std::min(shape, 500.) + 2, 6, highest_degree + 1)));
        }
      return n_modes;
    }

    /// What rounding does to the phases and to the shape of an arc. A segment is exact.
    double
    rounding_error(const Scene &scene, const Index arc, const double extent)
    {
      const Curve &curve      = scene.curve(arc);
      const double wavenumber = scene.medium().wavenumber();
      const auto   n_terms    = static_cast<double>(curve.series().size() - 2);
      return epsilon * (2 + wavenumber * extent / 8) +
             curve.uncertainty() * n_terms / curve.length();
    }

    Matrix
    selected_columns(const Matrix &a, const std::vector<Index> &columns)
    {
      Matrix result(a.n_rows(), columns.size());
      for (Index k = 0; k < columns.size(); ++k)
        copy(a.view().columns(columns[k], 1), result.view().columns(k, 1));
      return result;
    }
  } // namespace

  struct Solver::Work
  {
    std::shared_ptr<SolutionSet>  set;
    std::optional<RightHandSides> data;
    /// Scaled, at the degrees of set->discretization.
    Matrix x;
    /// For each load, as of the last check().
    std::vector<ErrorMeasure> measures;
    /// What the linear solver left, for each load.
    std::vector<double> algebraic_errors;
    /// What the blocks neglect, after magnification by the inverse.
    double operator_error = 0;
    /// That before the last rise in accuracy, which rounding may have made useless.
    double earlier_operator_error = infinity;
    /// The worst over the loads, for each arc.
    std::vector<ErrorMeasure::Truncation> truncations;

    /// Returns the residual, and takes its preconditioned form for the error.
    Matrix
    check(const System &system, const Matrix &b, const Probes &probes)
    {
      Matrix residual = b;
      add(-1, *system.matrix * x, residual);
      const Matrix error = *system.preconditioner * residual;
      measures.clear();
      for (Index load = 0; load < x.n_columns(); ++load)
        {
          measures.emplace_back(*set->discretization, &x(0, load), probes, set->excitations[load]);
          algebraic_errors[load] = measures[load].of_noise(&error(0, load));
        }
      return residual;
    }
  };

  Solver::Solver(const std::vector<Arc>                  &arcs,
                 const Material                          &material,
                 const double                             omega,
                 const ScatteringProblem::AdditionalData &data,
                 const bool                               clamped)
    : problem(make_setting(arcs, material, omega, data, clamped))
    , belos_parameters(data.belos_parameters)
    , probes(*problem->scene, to_targets(data.probe_points))
    , ranks(data.mpi_communicator)
    , automatic(data.degrees.empty())
    , assembly{std::max(data.tolerance / 250, epsilon),
               data.storage == ScatteringProblem::Storage::hierarchical ||
                 (data.storage == ScatteringProblem::Storage::automatic &&
                  arcs.size() > most_pairwise_arcs),
               automatic}
    , coarse_threshold(first_coarse_threshold)
    , monitor(data.progress)
  {
    if (!set_modes(automatic ? first_modes(*problem->scene, data.tolerance) :
                               given_modes(data.degrees, arcs.size())))
      reject("the problem needs about ", std::ceil(needed_bytes / 0x1p30),
             " GiB of memory on each rank, and there are ",
             std::floor(available_bytes(ranks) / 0x1p30));
  }

  bool
  Solver::set_modes(std::vector<Index> n_modes)
  {
    auto next    = std::make_shared<const Discretization>(problem->scene, std::move(n_modes));
    needed_bytes = expected_bytes(*next, assembly.hierarchical, ranks);
    if (needed_bytes > available_bytes(ranks))
      return false;
    space = std::move(next);
    return true;
  }

  const System &
  Solver::system()
  {
    if (assembled.matrix && assembled.matrix->shared_discretization() == space &&
        assembled.preconditioner)
      return assembled;

    if (!assembled.matrix || assembled.matrix->shared_discretization() != space)
      assembled.matrix = std::make_shared<const SystemMatrix>(space, assembly, ranks, monitor,
                                                              assembled.matrix.get());
    const bool keep_coarse   = coarse_is_current && assembled.preconditioner;
    const auto previous      = std::move(assembled.preconditioner);
    assembled.preconditioner = std::make_shared<const Preconditioner>(
      *assembled.matrix, coarse_threshold, monitor, previous.get(), keep_coarse);
    if (!keep_coarse)
      amplification =
        frobenius_norm(*assembled.preconditioner * random_phases(space->size(), 1, 0)) /
        std::sqrt(static_cast<double>(space->size()));
    return assembled;
  }

  Solver::Work
  Solver::begin_work(const std::vector<Load> &loads)
  {
    Work work;
    work.set          = std::make_shared<SolutionSet>();
    work.set->setting = problem;
    work.set->assessments.resize(loads.size());
    work.algebraic_errors.resize(loads.size());
    const Monitor::Phase phase(monitor, "right-hand sides");
    ranks.together([&] {
      for (const Load &load : loads)
        {
          work.set->loads.push_back(Access::recipe(load));
          work.set->excitations.push_back(Access::recipe(load)->realize(problem->scene));
        }
      work.data.emplace(*problem->scene, work.set->excitations, assembly.accuracy);
    });
    return work;
  }

  void
  Solver::solve_linear_system(Work &work)
  {
    system();
    const Matrix b = work.data->vectors(*space);
    {
      const Monitor::Phase phase(monitor, "iterations");
      Matrix               start = work.set->discretization ? Matrix(b.n_rows(), b.n_columns()) :
                                                              *assembled.preconditioner * b;
      for (Index arc = 0; work.set->discretization && arc < space->n_arcs(); ++arc)
        copy(work.set->discretization->part(work.x.view(), arc), space->part(start.view(), arc));
      work.x                   = std::move(start);
      work.set->discretization = space;
    }

    // GMRES sees the norm of the residual, in which a small arc hardly counts. So it corrects the
    // solution in passes, until every arc's error is small or rounding stops the progress.
    const double        target = problem->tolerance / 10;
    std::vector<double> before(b.n_columns(), infinity);
    for (bool converged = true;;)
      {
        if (!converged && coarse_threshold > last_coarse_threshold)
          {
            coarse_threshold  = coarse_is_current ? coarse_threshold : coarse_threshold / 8;
            coarse_is_current = false;
            assembled.preconditioner.reset();
            system();
            std::fill(before.begin(), before.end(), infinity);
          }

        const Monitor::Phase phase(monitor, "iterations");
        const Matrix         residual = work.check(assembled, b, probes);
        std::vector<Index>   active;
        double               reduction = 0.1;
        for (Index load = 0; load < before.size(); ++load)
          if (const double error = work.algebraic_errors[load];
              error > target && error < 0.3 * std::exchange(before[load], error))
            {
              active.push_back(load);
              reduction = std::clamp(0.3 * target / error, 1e-12, reduction);
            }
        if (active.empty())
          break;

        const GmresResult result =
          solve_with_gmres(assembled.matrix, assembled.preconditioner,
                           selected_columns(residual, active), reduction, belos_parameters.get());
        converged = result.converged;
        AssertThrow(converged || !belos_parameters,
                    dealii::SolverControl::NoConvergence(result.n_iterations,
                                                         work.algebraic_errors[active[0]]));
        for (Index k = 0; k < active.size(); ++k)
          {
            add(1, result.x.view().columns(k, 1), work.x.view().columns(active[k], 1));
            work.set->assessments[active[k]].n_iterations += result.n_iterations;
          }
      }
    const double worst = envelope(work.algebraic_errors, 0, before.size());
    AssertThrow(worst < 1,
                dealii::SolverControl::NoConvergence(work.set->assessments[0].n_iterations, worst));
  }

  void
  Solver::assess(Work &work)
  {
    const Scene               &scene     = *problem->scene;
    const double               extent    = 2 * enclosing_disc(scene.arcs).radius;
    const std::vector<double> &neglected = assembled.matrix->errors();
    work.operator_error                  = 0;
    work.truncations.assign(space->n_arcs(), {0, 1, 0});

    std::mutex mutex;
    parallel_for(work.x.n_columns(), [&](const Index load) {
      const ErrorMeasure &measure    = work.measures[load];
      Assessment         &assessment = work.set->assessments[load];
      assessment.error               = 0;
      for (Index arc = 0; arc < space->n_arcs(); ++arc)
        {
          // The right-hand sides are cut at the accuracy even where the blocks are exact. What a
          // block reports beyond the accuracy is its rounding.
          const double cut =
            amplification * std::clamp(neglected[arc], 0.2 * assembly.accuracy, assembly.accuracy);
          const double rounding =
            amplification *
            (rounding_error(scene, arc, extent) + std::max(neglected[arc] - assembly.accuracy, 0.));
          const double noise =
            cut + 10 * rounding +
            3 * work.algebraic_errors[load] / std::sqrt(static_cast<double>(space->size(arc)));
          const ErrorMeasure::Truncation truncation =
            measure.truncation(arc, noise, assembled.matrix->reaches()[arc]);
          const double of_operator = accumulation * measure.exposure(arc) * cut;
          if (const double error = truncation.error + of_operator + rounding;
              !(error <= assessment.error))
            {
              assessment.error     = error;
              assessment.worst_arc = arc;
            }
          const std::lock_guard lock(mutex);
          work.operator_error = std::max(work.operator_error, of_operator);
          if (std::pair(truncation.error, truncation.decay) >
              std::pair(work.truncations[arc].error, work.truncations[arc].decay))
            work.truncations[arc] = truncation;
        }
      assessment.error += 2 * work.algebraic_errors[load] + work.data->error(load);
    });
  }

  bool
  Solver::improve(Work &work)
  {
    const double tolerance = problem->tolerance;
    double       largest   = 0;
    for (const Assessment &assessment : work.set->assessments)
      largest = assessment.error <= largest ? largest : assessment.error;
    if (largest <= tolerance)
      return false;

    // Near a resonance the inverse magnifies what the blocks neglect. Finer blocks are no use while
    // fixed degrees cause a larger error.
    if (const double finer =
          std::max(0.2 * assembly.accuracy * tolerance / work.operator_error, epsilon);
        work.operator_error > (automatic ? 0.6 * tolerance : 0.3 * largest) &&
        finer < 0.5 * assembly.accuracy && work.operator_error < 0.5 * work.earlier_operator_error)
      {
        work.earlier_operator_error = work.operator_error;
        assembly.accuracy           = finer;
        assembled                   = {};
        work.data.emplace(*problem->scene, work.set->excitations, finer);
        return true;
      }
    if (!automatic)
      return false;

    // Modes cannot help below the errors that do not depend on them.
    const double target =
      std::max({0.2 * tolerance, 0.02 * work.operator_error, 3 * epsilon * amplification});
    std::vector<Index> n_modes = space->n_modes();
    double             worst   = 0;
    for (Index arc = 0; arc < n_modes.size(); ++arc)
      {
        const auto [error, decay, level] = work.truncations[arc];
        worst                            = std::max(worst, error);
        const bool at_rounding =
          level < 1e-13 * amplification && decay * static_cast<double>(n_modes[arc]) < 5;
        if (error <= target || at_rounding)
          continue;
        const auto n = static_cast<double>(n_modes[arc]);
        // The decay tends to slow down as weaker singularities take over, so this aims past the
        // target.
        const double more = std::clamp(
          1.3 * std::log(3 * error / target) / std::max(decay, 1e-6) + 2, n / 8, 1.5 * n + 8);
        n_modes[arc] = std::min(n_modes[arc] + static_cast<Index>(more), highest_degree + 1);
      }
    coarse_is_current = worst < 0.3;
    return n_modes != space->n_modes() && set_modes(std::move(n_modes));
  }

  std::vector<Solution>
  Solver::finish(Work &work) const
  {
    const std::vector<double> scales = space->scales();
    std::vector<Solution>     solutions;
    for (Index load = 0; load < work.x.n_columns(); ++load)
      {
        for (Index i = 0; i < scales.size(); ++i)
          work.x(i, load) *= scales[i];
        solutions.push_back(Access::make_solution(work.set, load));
      }
    work.set->coefficients = std::move(work.x);
    return solutions;
  }

  std::vector<Solution>
  Solver::solve(const std::vector<Load> &loads)
  {
    if (loads.empty())
      return {};
    Work work = begin_work(loads);
    if (loads.size() >= many_loads && space->n_arcs() > 1 && !assembly.hierarchical &&
        coarse_threshold > coarse_threshold_for_many)
      {
        coarse_threshold = coarse_threshold_for_many;
        assembled.preconditioner.reset();
      }
    if (automatic)
      {
        std::vector<Index> n_modes = space->n_modes();
        for (Index arc = 0; arc < n_modes.size(); ++arc)
          n_modes[arc] = std::clamp(work.data->n_modes(arc, problem->tolerance), n_modes[arc],
                                    highest_degree + 1);
        if (n_modes != space->n_modes())
          set_modes(std::move(n_modes));
      }
    do
      {
        solve_linear_system(work);
        assess(work);
    } while (improve(work));
    return finish(work);
  }

  Matrix
  Solver::right_hand_side(const Load &load)
  {
    return begin_work({load}).data->vectors(*space);
  }

  Solution
  Solver::adopt(const Load &load, const Matrix &x, const Index n_iterations)
  {
    Work work                             = begin_work({load});
    work.x                                = x;
    work.set->discretization              = space;
    work.set->assessments[0].n_iterations = n_iterations;
    work.check(system(), work.data->vectors(*space), probes);
    assess(work);
    return finish(work)[0];
  }

  ScatteringProblem::Statistics
  Solver::statistics() const
  {
    ScatteringProblem::Statistics result;
    result.n_unknowns = space->size();
    result.seconds    = monitor.seconds();
    if (assembled.matrix && assembled.preconditioner)
      {
        result.operator_bytes       = assembled.matrix->n_bytes();
        result.preconditioner_bytes = assembled.preconditioner->n_bytes();
        result.nonzero_share        = assembled.matrix->nonzero_share();
      }
    return result;
  }
} // namespace arcwave::internal
