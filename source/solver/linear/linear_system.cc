#include "solver/linear/linear_system.h"

#include "base/dense/blas.h"
#include "base/spectral/resolution.h"
#include "operators/terms/rigid_modes.h"
#include "solver/linear/gmres.h"

#include <deal.II/lac/solver_control.h>

#include <utility>

namespace arcwave::internal
{
  namespace
  {
    /// Couplings below this are left to GMRES. It balances the coarse factorisation against
    /// iterations.
    constexpr double first_coarse_threshold = 0.025;
    /// In a hierarchy, the factorisation is the larger part of both time and memory.
    constexpr double coarse_threshold_for_hierarchy = 0.05;
    constexpr double last_coarse_threshold          = 1e-4;
    /// With many loads, the iterations outweigh the factorisation.
    constexpr Index  many_loads                = 24;
    constexpr double coarse_threshold_for_many = 1e-3;
    /// So they do beside a dense block of this many unknowns, which each of them reads twice.
    constexpr Index  large_network              = 2000;
    constexpr double coarse_threshold_for_large = 0.015;

    /// A pass that leaves more than this share of the error has met rounding.
    constexpr double least_progress = 0.3;
    /// The same for the residual, which GMRES is asked to reduce by far more.
    constexpr double least_residual_progress = 0.01;
    /// Over the size of the solution. Products with patches are no more exact than a quarter of it.
    constexpr double rounded_residual = 64 * epsilon;

    /// For each arc, the largest head of its elements.
    std::vector<double>
    largest_by_arc(const Discretization &space, const Matrix &vector)
    {
      std::vector<double> largest(space.domain().n_given_arcs);
      for (Index network = 0; network < space.n_networks(); ++network)
        {
          const std::vector<Tail> tails =
            space.basis(network).tails(&vector(space.offset(network), 0));
          for (Index member = 0; member < tails.size(); ++member)
            {
              double &own = largest[space.given_arc(space.first_element(network) + member)];
              own         = std::max(own, tails[member].head);
            }
        }
      return largest;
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

  LinearSystem::LinearSystem(const SystemMatrix::Options                  &options,
                             Communicator                                  ranks,
                             std::shared_ptr<const Teuchos::ParameterList> belos_parameters)
    : assembly(options)
    , ranks(std::move(ranks))
    , belos_parameters(std::move(belos_parameters))
    , coarse_threshold(options.hierarchical ? coarse_threshold_for_hierarchy :
                                              first_coarse_threshold)
  {}

  const System &
  LinearSystem::assemble(const std::shared_ptr<const Discretization> &space, Monitor &monitor)
  {
    if (system.matrix && system.matrix->shared_discretization() == space && system.preconditioner)
      return system;
    known = {};
    for (Index network = 0; network < space->n_networks(); ++network)
      if (space->size(network) > large_network && space->basis(network).members().size() > 1)
        coarse_threshold = std::min(coarse_threshold, coarse_threshold_for_large);

    // Patches share nothing with what came before, which need not take memory meanwhile.
    if (assembly.asks_for_patches(*space))
      system.preconditioner.reset();
    if (system.matrix && !space->extends(system.matrix->discretization()))
      coarse_is_current = false;
    if (!system.matrix || system.matrix->shared_discretization() != space)
      system.matrix =
        SystemMatrix::assemble(space, assembly, ranks, monitor, std::move(system.matrix));

    const bool keep_coarse = coarse_is_current && system.preconditioner;
    const auto previous    = std::move(system.preconditioner);
    system.preconditioner =
      system.matrix->preconditioner(coarse_threshold, monitor, previous.get(), keep_coarse);
    if (!keep_coarse)
      measure_amplification();
    return system;
  }

  void
  LinearSystem::measure_amplification()
  {
    const Discretization &space    = system.matrix->discretization();
    const Matrix          response = *system.preconditioner * random_phases(space.size(), 1, 0);
    std::array<double, 2> squares{};
    std::array<Index, 2>  counts{};
    for (Index network = 0; network < space.n_networks(); ++network)
      {
        const Index group = is_judged_by_results(space, network) ? 1 : 0;
        squares[group] += square(frobenius_norm(space.part(response.view(), network)));
        counts[group] += space.size(network);
      }
    for (const Index group : {0, 1})
      magnifications[group] =
        std::sqrt(squares[group] / static_cast<double>(std::max<Index>(counts[group], 1)));
    arc_responses =
      system.matrix->stiffening() != 0 ? largest_by_arc(space, response) : std::vector<double>();
  }

  std::vector<unsigned int>
  LinearSystem::stiffened_arcs(const double share) const
  {
    std::vector<unsigned int> arcs;
    for (unsigned int arc = 0; arc < arc_responses.size(); ++arc)
      if (system.matrix->stiffening() * arc_responses[arc] > share)
        arcs.push_back(arc);
    return arcs;
  }

  void
  LinearSystem::notice_resonance(const Matrix &b, const Matrix &x)
  {
    const Domain &domain  = system.matrix->discretization().domain();
    Index         network = 0;
    while (network < domain.n_networks() && !may_be_singular(domain, network))
      ++network;
    for (Index load = 0; network < domain.n_networks() && load < b.n_columns(); ++load)
      if (const double size = frobenius_norm(b.view().columns(load, 1)); size > 0)
        magnifications[0] =
          std::max(magnifications[0], frobenius_norm(x.view().columns(load, 1)) /
                                        (size * std::sqrt(static_cast<double>(b.n_rows()))));
  }

  void
  LinearSystem::set_accuracy(const double accuracy, std::shared_ptr<const SystemMatrix> earlier)
  {
    assembly.accuracy = accuracy;
    system            = {std::move(earlier), nullptr};
    arc_responses.clear();
  }

  void
  LinearSystem::expect_loads(const Index n_loads, const Discretization &space)
  {
    if (n_loads < many_loads || space.n_elements() == 1 || assembly.hierarchical ||
        coarse_threshold <= coarse_threshold_for_many)
      return;
    coarse_threshold = coarse_threshold_for_many;
    system.preconditioner.reset();
  }

  std::vector<double>
  LinearSystem::check(const Matrix &b, const Matrix &x, const Judge &judge, Matrix &residual) const
  {
    residual = b;
    add(-1, *system.matrix * x, residual);
    return judge(*system.preconditioner * residual);
  }

  bool
  LinearSystem::strengthen(Monitor &monitor)
  {
    const auto            space   = system.matrix->shared_discretization();
    SystemMatrix::Options patches = assembly;
    if (patches.most_dense_unknowns < infinity)
      patches.most_dense_unknowns = 0;

    if (coarse_threshold > last_coarse_threshold)
      coarse_threshold = coarse_is_current ? coarse_threshold : coarse_threshold / 8;
    // The inverse of patches is in double precision, and so survives what is almost free.
    else if (patches.asks_for_patches(*space) && !assembly.asks_for_patches(*space))
      {
        assembly = patches;
        system.matrix.reset();
      }
    else
      return false;
    coarse_is_current = false;
    system.preconditioner.reset();
    assemble(space, monitor);
    return true;
  }

  LinearSystem::Outcome
  LinearSystem::solve(
    const Matrix &b, Matrix &x, const double target, const Judge &judge, Monitor &monitor)
  {
    const bool is_direct = system.preconditioner->is_exact_inverse();
    if (is_direct || x.n_columns() == 0)
      {
        const Monitor::Phase phase(monitor, "iterations");
        x = *system.preconditioner * b;
      }
    // The estimate has a term of its own for rounding.
    if (is_direct)
      return {judge(Matrix(b.n_rows(), b.n_columns())), std::vector<Index>(b.n_columns())};

    // GMRES sees the norm of the residual, in which a small arc hardly counts. So it corrects the
    // solution in passes, between which the judge looks at every arc.
    Outcome             outcome{{}, std::vector<Index>(b.n_columns())};
    std::vector<double> before(b.n_columns(), infinity);
    double              residual_before = infinity;
    known.substitute(b, x);
    for (bool converged = true;;)
      {
        if (!converged && strengthen(monitor))
          std::fill(before.begin(), before.end(), infinity);

        const Monitor::Phase phase(monitor, "iterations");
        Matrix               residual;
        outcome.errors = check(b, x, judge, residual);
        // What only the stiffening holds hardly shows in the residual, so its error may stay for a
        // pass. There is no rounding to blame while the residual still falls.
        const double residual_size = frobenius_norm(residual.view());
        if (system.matrix->stiffening() != 0 &&
            residual_size < least_residual_progress * std::exchange(residual_before, residual_size))
          std::fill(before.begin(), before.end(), infinity);
        const auto is_rounding = [&](const Index load) {
          return system.matrix->stiffening() != 0 &&
                 frobenius_norm(residual.view().columns(load, 1)) <
                   rounded_residual * frobenius_norm(x.view().columns(load, 1));
        };
        std::vector<Index> active;
        double             reduction = 0.1;
        for (Index load = 0; load < before.size(); ++load)
          if (const double error = outcome.errors[load];
              error > target && !is_rounding(load) &&
              error < least_progress * std::exchange(before[load], error))
            {
              active.push_back(load);
              reduction = std::clamp(0.3 * target / error, 1e-12, reduction);
            }
        if (active.empty())
          break;

        const GmresResult result =
          solve_with_gmres(system.matrix, system.preconditioner, selected_columns(residual, active),
                           reduction, belos_parameters.get());
        converged = result.converged;
        AssertThrow(
          converged || !belos_parameters,
          dealii::SolverControl::NoConvergence(result.n_iterations, outcome.errors[active[0]]));
        for (Index k = 0; k < active.size(); ++k)
          {
            add(1, result.x.view().columns(k, 1), x.view().columns(active[k], 1));
            outcome.n_iterations[active[k]] += result.n_iterations;
          }
      }

    if (assembly.asks_for_patches(system.matrix->discretization()))
      known = {b, x};
    notice_resonance(b, x);
    const double worst = envelope(outcome.errors, 0, before.size());
    AssertThrow(worst < 1, dealii::SolverControl::NoConvergence(outcome.n_iterations[0], worst));
    return outcome;
  }
} // namespace arcwave::internal
