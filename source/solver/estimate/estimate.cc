#include "solver/estimate/estimate.h"

#include "base/dense/blas.h"
#include "base/parallel/threads.h"
#include "solver/estimate/goal_oriented_estimator.h"
#include "spaces/panels/panel_mesh.h"

namespace arcwave::internal
{
  namespace
  {
    /// Modes of this relative size, times the amplification, that have all but stopped falling are
    /// rounding errors.
    constexpr double rounding_plateau = 1e-13, least_total_decay = 5;

    /// Among thousands of tips, some gain less from a refinement than their tails promise.
    constexpr double target_share_in_maps = 0.6;

    /// On a real map, intensity factors changed by up to 1.5 times the stiffening times their local
    /// sensitivity. The other errors of the blocks are smaller.
    constexpr double stiffening_safety = 3;

    /// What rounding does to the phases and to the shape of a network. A segment is exact.
    double
    rounding_error(const Domain &domain, const Index network, const double extent)
    {
      double of_shape = 0;
      for (const Index edge : domain.network(network).edges)
        {
          const ArcDefinition &arc   = domain.arcs[domain.graph.edges[edge].arc];
          const Curve         &curve = *arc.pieces[0];
          of_shape =
            std::max(of_shape, curve.uncertainty() *
                                 static_cast<double>(curve.series().size() - 2) / curve.length());
        }
      return epsilon * (2 + domain.medium().wavenumber() * extent / 8) + of_shape;
    }

    /// The relative errors of a network's equations.
    struct Perturbation
    {
      double cut, rounding;
    };

    std::vector<Perturbation>
    perturbations(const LinearSystem &system)
    {
      const SystemMatrix       &matrix   = *system.assembled().matrix;
      const Domain             &domain   = matrix.discretization().domain();
      const double              extent   = 2 * enclosing_disc(domain.network_discs()).radius;
      const double              accuracy = system.options().accuracy;
      std::vector<Perturbation> result;
      for (Index network = 0; network < domain.n_networks(); ++network)
        {
          // The right-hand sides are cut at the accuracy even where the blocks are exact. What a
          // block reports beyond the accuracy is its rounding.
          const double neglected = matrix.errors()[network];
          result.push_back(
            {std::clamp(neglected, 0.2 * accuracy, accuracy),
             rounding_error(domain, network, extent) + std::max(neglected - accuracy, 0.)});
        }
      return result;
    }

    /// What noise counts for on a network that is_judged_by_results(). `in_full` includes the
    /// motion of whatever is almost free, such as a sliver or a block on a ligament. Results hardly
    /// feel that. The openings do, and are to have half of the digits.
    double
    felt(const double in_full, const double by_results)
    {
      return std::min(in_full, std::max(by_results, square(in_full)));
    }

    /// The errors that noise causes in one solution.
    class Noise
    {
    public:
      Noise(const Iterate                        &iterate,
            const Index                           load,
            const LinearSystem                   &system,
            const std::vector<Perturbation>      &perturbed,
            const GoalOrientedEstimator::Verdict &verdict)
        : iterate(iterate)
        , load(load)
        , system(system)
        , perturbed(perturbed)
        , verdict(verdict)
      {}

      double
      of_operator(const Index network) const
      {
        const double cut = ErrorBudget::accumulation * perturbed[network].cut;
        return counted(
          network,
          iterate.measures[load].cancellation(network) * system.amplification(network) * cut,
          is_stiffened() ? stiffening_safety * verdict.local_sensitivity * perturbed[network].cut :
                           verdict.sensitivity * cut);
      }

      double
      of_rounding(const Index network) const
      {
        const double rounding = perturbed[network].rounding;
        return counted(network, system.amplification(network) * rounding,
                       verdict.sensitivity * rounding);
      }

      double
      of_linear_solver() const
      {
        if (iterate.error_vectors.n_columns() == 0)
          return iterate.algebraic_errors[load];
        double largest = 0;
        for (Index network = 0; network < perturbed.size(); ++network)
          largest = std::max(largest, counted(network,
                                              iterate.measures[load].of_noise(
                                                &iterate.error_vectors(0, load), network),
                                              verdict.algebraic_error));
        return largest;
      }

    private:
      bool
      is_stiffened() const
      {
        return system.assembled().matrix->stiffening() != 0;
      }

      double
      counted(const Index network, const double in_full, const double by_results) const
      {
        if (!is_judged_by_results(*iterate.space, network))
          return in_full;
        // What a stiffened matrix holds is reported apart, and not resolved at any cost.
        return is_stiffened() ? std::min(in_full, by_results) : felt(in_full, by_results);
      }

      const Iterate                        &iterate;
      Index                                 load;
      const LinearSystem                   &system;
      const std::vector<Perturbation>      &perturbed;
      const GoalOrientedEstimator::Verdict &verdict;
    };

    /// The tails that results feel lie far above the noise of the blocks.
    std::vector<GoalOrientedEstimator::Verdict>
    judge_results(const Iterate &iterate, const LinearSystem &system, const ErrorBudget &budget)
    {
      std::optional<GoalOrientedEstimator::Reciprocal> pairs;
      if (const std::optional<Iterate::Works> &works = iterate.works)
        pairs.emplace(GoalOrientedEstimator::Reciprocal{
          iterate.b, works->reference_magnitude(largest_magnitude(works->values))});
      const GoalOrientedEstimator goals(*iterate.space, *system.assembled().preconditioner,
                                        *iterate.probes, pairs);
      const double share = is_map(iterate.space->domain()) ? target_share_in_maps : 1;
      std::vector<GoalOrientedEstimator::Verdict> verdicts(iterate.x.n_columns());
      parallel_for(verdicts.size(), [&](const Index load) {
        verdicts[load] = goals.judge(
          &iterate.x(0, load),
          iterate.error_vectors.n_columns() == 0 ? nullptr : &iterate.error_vectors(0, load),
          iterate.excitations[load], iterate.measures[load], [&](const double sensitivity) {
            return share * budget.for_basis(0, std::min(system.amplification(), sensitivity));
          });
      });
      return verdicts;
    }
  } // namespace

  ErrorReport
  worst_of(const std::vector<ErrorReport> &reports)
  {
    ErrorReport worst;
    for (const ErrorReport &report : reports)
      if (!(report.error <= worst.error))
        worst = report;
    return worst;
  }

  const std::vector<double> &
  Iterate::judge(const Matrix &errors)
  {
    measures.clear();
    algebraic_errors.clear();
    for (Index load = 0; load < x.n_columns(); ++load)
      {
        measures.emplace_back(*space, &x(0, load), *probes, excitations[load],
                              surroundings ? surroundings->least_strain : 0);
        algebraic_errors.push_back(measures[load].of_noise(&errors(0, load)));
      }
    error_vectors = {};
    for (Index network = 0; network < space->n_networks() && error_vectors.n_columns() == 0;
         ++network)
      if (is_judged_by_results(*space, network))
        error_vectors = errors;
    return algebraic_errors;
  }

  void
  Iterate::forget_solution()
  {
    measures.clear();
    x = error_vectors = {};
    space.reset();
  }

  double
  Estimate::largest_error() const
  {
    return worst_of(reports).error;
  }

  Estimate
  estimate_errors(const Iterate &iterate, const LinearSystem &system, const ErrorBudget &budget)
  {
    const Discretization                             &space     = *iterate.space;
    const std::vector<Perturbation>                   perturbed = perturbations(system);
    const Index                                       n_loads   = iterate.x.n_columns();
    const std::vector<GoalOrientedEstimator::Verdict> verdicts =
      judge_results(iterate, system, budget);
    const auto noise_of = [&](const Index load) {
      return Noise(iterate, load, system, perturbed, verdicts[load]);
    };

    Estimate estimate;
    estimate.reports.resize(n_loads);
    estimate.field_excesses.resize(space.n_elements());
    estimate.result_excesses.resize(space.n_elements());
    for (Index load = 0; load < n_loads; ++load)
      for (Index network = 0; network < space.n_networks(); ++network)
        estimate.operator_error =
          std::max(estimate.operator_error, noise_of(load).of_operator(network));

    // Ranks must agree on the bases, so loads are merged in their order, whichever thread has them.
    std::vector<Truncation> worst(space.n_elements());
    std::mutex              mutex;
    parallel_for(n_loads, [&](const Index load) {
      const ErrorMeasure &measure       = iterate.measures[load];
      const Noise         noise         = noise_of(load);
      const double        algebraic     = noise.of_linear_solver();
      ErrorReport        &report        = estimate.reports[load];
      Index               worst_element = 0;
      for (Index network = 0; network < space.n_networks(); ++network)
        {
          const auto [cut, rounding] = perturbed[network];
          const double level         = system.amplification(network) * (cut + 10 * rounding) +
                               3 * algebraic / std::sqrt(static_cast<double>(space.size(network)));
          const std::vector<Truncation> truncations = space.basis(network).truncations(
            &iterate.x(space.offset(network), load),
            {measure.reference_magnitude(network), level,
             system.assembled().matrix->neighbour_modes()[network]});
          const double of_equations = noise.of_operator(network) + noise.of_rounding(network);
          const std::lock_guard lock(mutex);
          for (Index member = 0; member < truncations.size(); ++member)
            {
              const Truncation &own     = truncations[member];
              const Index       element = space.first_element(network) + member;
              if (const double error = own.error + of_equations; !(error <= report.error))
                std::tie(report.error, worst_element) = std::tie(error, element);
              if (std::tie(own.error, own.decay, own.level) >
                  std::tie(worst[element].error, worst[element].decay, worst[element].level))
                worst[element] = own;
            }
        }

      const GoalOrientedEstimator::Verdict &verdict = verdicts[load];
      report.worst_arc =
        space.given_arc(verdict.error > report.error ? verdict.worst_element : worst_element);
      report.error += verdict.error + 2 * algebraic + iterate.data->error(load);
    });

    for (Index element = 0; element < worst.size(); ++element)
      {
        const auto [error, decay, level, is_noise] = worst[element];
        const double amplification = system.amplification(space.network_of_element(element));
        estimate.truncation_error  = std::max(estimate.truncation_error, error);
        if (is_noise)
          estimate.noise_error = std::max(estimate.noise_error, error);
        else if (!(level < rounding_plateau * amplification &&
                   decay * static_cast<double>(space.element(element).n_shapes()) <
                     least_total_decay))
          estimate.field_excesses[element] = {
            error / budget.for_basis(estimate.operator_error, amplification), decay};
      }
    for (const GoalOrientedEstimator::Verdict &verdict : verdicts)
      {
        estimate.result_error = std::max(estimate.result_error, verdict.error);
        for (Index element = 0; element < verdict.excesses.size(); ++element)
          estimate.result_excesses[element].include(verdict.excesses[element]);
      }
    return estimate;
  }
} // namespace arcwave::internal
