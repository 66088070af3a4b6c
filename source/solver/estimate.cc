#include "solver/estimate.h"

#include "base/parallel.h"
#include "solver/goals.h"

namespace arcwave::internal
{
  namespace
  {
    /// Modes of this relative size, times the amplification, that have all but stopped falling are
    /// rounding errors.
    constexpr double rounding_plateau = 1e-13, least_total_decay = 5;

    /// What rounding does to the phases and to the shape of a network. A segment is exact.
    double
    rounding_error(const Scene &scene, const Index network, const double extent)
    {
      double of_shape = 0;
      for (const Index edge : scene.network(network).edges)
        {
          const Scatterer &arc   = scene.arcs[scene.graph.edges[edge].arc];
          const Curve     &curve = *arc.pieces[0];
          of_shape =
            std::max(of_shape, curve.uncertainty() *
                                 static_cast<double>(curve.series().size() - 2) / curve.length());
        }
      return epsilon * (2 + scene.medium().wavenumber() * extent / 8) + of_shape;
    }

    /// The errors of a network's equations, after magnification by the inverse.
    struct Perturbation
    {
      double cut, rounding;
    };

    std::vector<Perturbation>
    perturbations(const LinearSystem &system)
    {
      const SystemMatrix       &matrix   = *system.assembled().matrix;
      const Scene              &scene    = matrix.discretization().scene();
      const double              extent   = 2 * enclosing_disc(scene.network_discs()).radius;
      const double              accuracy = system.options().accuracy;
      std::vector<Perturbation> result;
      for (Index network = 0; network < scene.n_networks(); ++network)
        {
          // The right-hand sides are cut at the accuracy even where the blocks are exact. What a
          // block reports beyond the accuracy is its rounding.
          const double neglected = matrix.errors()[network];
          result.push_back(
            {system.amplification() * std::clamp(neglected, 0.2 * accuracy, accuracy),
             system.amplification() *
               (rounding_error(scene, network, extent) + std::max(neglected - accuracy, 0.))});
        }
      return result;
    }
  } // namespace

  const std::vector<double> &
  Iterate::judge(const Matrix &errors)
  {
    measures.clear();
    algebraic_errors.clear();
    for (Index load = 0; load < x.n_columns(); ++load)
      {
        measures.emplace_back(*space, &x(0, load), *probes, excitations[load]);
        algebraic_errors.push_back(measures[load].of_noise(&errors(0, load)));
      }
    return algebraic_errors;
  }

  double
  Estimate::largest_error() const
  {
    double largest = 0;
    for (const Assessment &assessment : assessments)
      largest = assessment.error <= largest ? largest : assessment.error;
    return largest;
  }

  Estimate
  estimate_errors(const Iterate &iterate, const LinearSystem &system, const ErrorBudget &budget)
  {
    const Discretization           &space       = *iterate.space;
    const std::vector<Perturbation> perturbed   = perturbations(system);
    const Index                     n_loads     = iterate.x.n_columns();
    const auto                      of_operator = [&](const Index load, const Index network) {
      return ErrorBudget::accumulation * iterate.measures[load].cancellation(network) *
             perturbed[network].cut;
    };

    Estimate estimate;
    estimate.assessments.resize(n_loads);
    estimate.field_excesses.resize(space.n_elements());
    estimate.result_excesses.resize(space.n_elements());
    for (Index load = 0; load < n_loads; ++load)
      for (Index network = 0; network < space.n_networks(); ++network)
        estimate.operator_error = std::max(estimate.operator_error, of_operator(load, network));
    const double target = budget.for_basis(estimate.operator_error, system.amplification());

    // Ranks must agree on the bases, so loads are merged in their order, whichever thread has them.
    const Goals                 goals(space, *system.assembled().preconditioner, *iterate.probes);
    std::vector<Truncation>     worst(space.n_elements());
    std::vector<Goals::Verdict> verdicts(n_loads);
    std::mutex                  mutex;
    parallel_for(n_loads, [&](const Index load) {
      const ErrorMeasure &measure    = iterate.measures[load];
      const double        algebraic  = iterate.algebraic_errors[load];
      Assessment         &assessment = estimate.assessments[load];
      for (Index network = 0; network < space.n_networks(); ++network)
        {
          const auto [cut, rounding] = perturbed[network];
          const double noise         = cut + 10 * rounding +
                               3 * algebraic / std::sqrt(static_cast<double>(space.size(network)));
          const std::vector<Truncation> truncations = space.basis(network).truncations(
            &iterate.x(space.offset(network), load),
            {measure.yardstick(network), noise,
             system.assembled().matrix->neighbour_modes()[network]});
          const std::lock_guard lock(mutex);
          for (Index member = 0; member < truncations.size(); ++member)
            {
              const Truncation &own     = truncations[member];
              const Index       element = space.first_element(network) + member;
              if (const double error = own.error + of_operator(load, network) + rounding;
                  !(error <= assessment.error))
                assessment = {error, space.element(element).placement().arc, 0};
              if (std::tie(own.error, own.decay, own.level) >
                  std::tie(worst[element].error, worst[element].decay, worst[element].level))
                worst[element] = own;
            }
        }

      // The tails that results feel lie far above the noise of the blocks.
      const Goals::Verdict &verdict = verdicts[load] =
        goals.judge(&iterate.x(0, load), iterate.excitations[load], measure,
                    budget.for_basis(0, system.amplification()));
      if (verdict.error > assessment.error)
        assessment.worst_arc = space.element(verdict.worst_element).placement().arc;
      assessment.error += verdict.error + 2 * algebraic + iterate.data->error(load);
    });

    for (Index element = 0; element < worst.size(); ++element)
      {
        const auto [error, decay, level, is_noise] = worst[element];
        estimate.truncation_error                  = std::max(estimate.truncation_error, error);
        if (is_noise)
          estimate.noise_error = std::max(estimate.noise_error, error);
        else if (!(level < rounding_plateau * system.amplification() &&
                   decay * static_cast<double>(space.element(element).n_shapes()) <
                     least_total_decay))
          estimate.field_excesses[element] = {error / target, decay};
      }
    for (const Goals::Verdict &verdict : verdicts)
      {
        estimate.result_error = std::max(estimate.result_error, verdict.error);
        for (Index element = 0; element < verdict.excesses.size(); ++element)
          estimate.result_excesses[element].include(verdict.excesses[element]);
      }
    return estimate;
  }
} // namespace arcwave::internal
