#include "studies/inversion/search.h"

#include <deal.II/lac/solver_control.h>

#include "base/dense/blas.h"
#include "base/parallel/threads.h"
#include "solver/access.h"
#include "studies/derivative/motion/velocity.h"

#include <arcwave/exceptions.h>

namespace arcwave::internal
{
  namespace
  {
    /// The last stage ends once its step is this short in standard deviations, for all variables
    /// together; or as short as the second number if a step has failed.
    constexpr double settled_deviations = 0.5, failed_deviations = 1;
    /// Without the differences for the solid, steps are cheap and converge quadratically.
    constexpr double exact_deviations = 0.02;
    /// An earlier one ends once a step would gain less than this share of the sum, or be shorter
    /// than the second. The next is then well within its reach.
    constexpr double rough_gain = 0.02, rough_step = 0.03;
    /// A flatter sum cannot be told from the drift of the weights.
    constexpr double least_curvature_share = 0.25;
    /// With less than this share of the curvature, each step covers less than half of the way.
    constexpr double creeping_share = 0.5;
    /// So short a step leads nowhere.
    constexpr double least_step = 1e-7;

    /// Comparisons alternate between loops on TBB's threads and small products, for which
    /// OpenBLAS's own threads would only spin. Within a loop it has none.
    void
    with_serial_blas(const std::function<void()> &work)
    {
      parallel_for(1, [&](Index /*only*/) { work(); });
    }

    /// The radius of the largest arc that a velocity moves, or of any if it moves none.
    double
    moved_radius(const std::vector<Arc> &arcs, const VelocityDefinition &velocity)
    {
      double radius = 0;
      for (Index arc = 0; arc < arcs.size(); ++arc)
        if (velocity.speed(arc) > 0 || velocity.speed() == 0)
          radius = std::max(radius, Access::definition(arcs[arc]).disc().radius);
      return radius;
    }

    /// A length that passes through zero mostly gives a known shape again, with other parameters.
    void
    require_same_sense(const std::vector<Arc> &before, const std::vector<Arc> &after)
    {
      for (Index arc = 0; arc < std::min(before.size(), after.size()); ++arc)
        {
          const auto &from = Access::definition(before[arc]).pieces,
                     &to   = Access::definition(after[arc]).pieces;
          for (Index piece = 0; piece < from.size() && from.size() == to.size(); ++piece)
            if ((to[piece]->velocity(0) * std::conj(from[piece]->velocity(0))).real() < 0)
              reject("one step would turn arc ", arc, " round");
        }
    }

    /// The changes along each velocity that move the arcs by their radius, or by half a wave.
    std::vector<double>
    units_of(const Trial &trial, const double wavenumber)
    {
      std::vector<double> units;
      for (Index k = 0; k < trial.velocities.size(); ++k)
        {
          const VelocityDefinition &velocity = Access::definition(trial.velocities[k]);
          const double length = std::min(moved_radius(trial.arcs, velocity), pi / wavenumber);
          units.push_back(velocity.speed() > 0 ? length / velocity.speed() :
                                                 std::max(std::abs(trial.parameters[k]), length));
        }
      return units;
    }
  } // namespace

  Search::Search(const ParametricArcs      &shape,
                 const std::vector<double> &start,
                 const Material            &material,
                 Nuisances::Choice          choice,
                 const FitSettings         &settings)
    : least_deviations(start.size())
    , curvature_shares(start.size(), 1)
    , shape(&shape)
    , material(&material)
    , settings(&settings)
  {
    if (start.empty())
      reject("a fit needs a parameter");
    if (settings.noise_level &&
        !(*settings.noise_level > 0 && std::isfinite(*settings.noise_level)))
      reject("the noise level must be positive and finite, and is ", *settings.noise_level);
    present = moved_to(start);
    choice.has_thickness =
      Specimen{present.trial.arcs, material, settings.problem}.may_change_thickness();
    present.trial.nuisances = {choice, settings};
  }

  Search
  Search::branch() const
  {
    Search other    = *this;
    other.is_branch = true;
    return other;
  }

  void
  Search::adopt(Search other)
  {
    other.is_branch = is_branch;
    *this           = std::move(other);
    tell_observer();
  }

  FitEstimate
  Search::moved_to(const std::vector<double>        &parameters,
                   const std::optional<unsigned int> varied) const
  {
    FitEstimate result{{parameters, (*shape)(parameters), {}, present.trial.nuisances, {}},
                       {},
                       present.weights,
                       present.n_for_nuisances,
                       present.inflation};
    require_same_sense(present.trial.arcs, result.trial.arcs);
    for (unsigned int k = 0; k < parameters.size(); ++k)
      if (k == varied.value_or(k))
        result.trial.velocities.emplace_back(*shape, parameters, k);
    if (varied)
      result.weights.units = {present.weights.units[*varied]};
    result.weights.frees_solid = false;
    return result;
  }

  std::optional<FitEstimate>
  Search::try_out(const Stage &stage, const std::function<FitEstimate()> &make)
  {
    ++n_steps;
    if (settings->problem.progress)
      settings->problem.progress(concatenate("fit, step ", n_steps), 0);
    try
      {
        FitEstimate next = make();
        stage.solve(next.trial, false);
        with_serial_blas([&] { next.fit_nuisances(stage); });
        return next;
      }
    catch (const ExcInvalidInput &error)
      {
        refusal = error.cause(settings->parameter_names);
      }
    catch (const dealii::SolverControl::NoConvergence &)
      {
        refusal = "the linear solver fails";
      }
    return {};
  }

  void
  Search::settle(const Stage &stage)
  {
    stage.solve(present.trial, stage.frees_solid);
    with_serial_blas([&] { present.weigh(stage, *settings); });
    tell_observer();
  }

  void
  Search::tell_observer() const
  {
    if (settings->observer && !is_branch)
      {
        ShapeFit fit  = report();
        fit.converged = false;
        fit.obstacle  = "it has not ended";
        settings->observer(fit);
      }
  }

  void
  Search::calibrate(const Stage &stage)
  {
    present.weights.units = units_of(present.trial, stage.wavenumber);
    stage.solve(present.trial, stage.frees_solid);
    with_serial_blas([&] { present.calibrate(stage, *settings); });
  }

  void
  Search::enter(const Stage &stage)
  {
    calibrate(stage);
    settle(stage);
  }

  bool
  Search::is_settled(const bool is_last, const bool has_failed) const
  {
    const Posterior here    = present.posterior();
    const Weights  &weights = present.weights;
    const double    gain = here.outer_gain(), squares = present.comparison.squares;
    // Data that are better than their noise level says are still fitted as well as they allow.
    const double variance = std::max(std::min(weights.variance, squares / fewest_freedoms),
                                     weights.frees_solid ? weights.least_variance : 0);
    // The solutions err by far less than their tolerance, but by more once the bases change.
    const double of_model =
      settings->problem.tolerance * std::sqrt(present.comparison.signal_squares);
    if (has_failed && gain <= std::max(square(failed_deviations) * variance,
                                       of_model * (std::sqrt(squares) + of_model)))
      return true;
    if (is_last)
      return gain <=
             square(weights.frees_solid ? settled_deviations : exact_deviations) * variance +
               square(of_model / 10);
    return gain <= std::max(static_cast<double>(weights.units.size()) * present.residual_variance(),
                            rough_gain * squares) ||
           frobenius_norm(here.outer_step()) <= rough_step;
  }

  void
  Search::minimize(const Stage &stage, const bool is_last)
  {
    enter(stage);
    descend(stage, is_last);
  }

  void
  Search::descend(const Stage &stage, const bool is_last)
  {
    obstacle.clear();
    refusal.clear();
    if (is_settled(is_last, false))
      return;

    const unsigned int         first = n_steps;
    const Index                n     = present.trial.parameters.size();
    std::optional<FitEstimate> latest;
    const auto                 evaluate = [&](const RealMatrix &step) -> std::optional<double> {
      const std::vector<double> changes    = present.posterior().changes(step);
      std::vector<double>       parameters = present.trial.parameters;
      std::transform(parameters.begin(), parameters.end(), changes.begin(), parameters.begin(),
                                     std::plus<>());
      latest = try_out(stage, [&] {
        FitEstimate next = moved_to(parameters);
        for (Index k = n; k < changes.size(); ++k)
          next.trial.nuisances.move(k - n, changes[k]);
        return next;
      });
      return latest ? std::optional(latest->posterior().outer.squares) : std::nullopt;
    };
    const auto accept = [&] {
      present = std::move(*latest);
      settle(stage);
      return present.posterior().outer;
    };
    const auto goes_on = [&](const bool accepted, const double step) {
      if (is_settled(is_last, !accepted))
        return false;
      if (!(step >= least_step) || is_spent(first))
        obstacle = (!(step >= least_step) ?
                      "no step lowers the misfit" :
                      concatenate("it is not at rest after ", n_steps - first, " steps")) +
                   (refusal.empty() ? "" : "; a trial shape was invalid: " + refusal);
      return obstacle.empty();
    };
    search_in_trust_region(present.posterior().outer, {evaluate, accept, goes_on});
  }

  void
  Search::finish(const Stage &stage)
  {
    if (is_blocked())
      return;
    const Posterior           first = present.posterior();
    const std::vector<double> start = present.trial.parameters,
                              step  = first.changes(first.outer_step());
    // Where the sum is known to be flatter than the model, steps would only creep. If the next is
    // within the deviations, it is added to them instead.
    const std::vector<double> deviations = report().standard_deviations;
    if (!report().explains_data &&
        *std::min_element(curvature_shares.begin(), curvature_shares.end()) < creeping_share &&
        std::equal(deviations.begin(), deviations.end(), step.begin(),
                   [](const double deviation, const double change) {
                     return std::abs(change) <= deviation;
                   }))
      {
        for (Index k = 0; k < start.size(); ++k)
          least_deviations[k] = std::hypot(deviations[k], step[k]);
        return;
      }
    descend(stage, true);
    // The first step covers the same share of the way as the true curvature has of the model's.
    const RealMatrix covariance = present.posterior().outer_covariance();
    for (Index k = 0; k < start.size(); ++k)
      if (const double way = present.trial.parameters[k] - start[k]; square(way) > covariance(k, k))
        curvature_shares[k] = std::min(curvature_shares[k], std::abs(step[k] / way));
  }

  ShapeFit
  Search::report(const FitEstimate *bowed) const
  {
    ShapeFit fit  = present.report(*material, *settings, bowed);
    fit.converged = obstacle.empty();
    fit.obstacle  = obstacle;
    fit.n_steps   = n_steps;
    double widest = 1;
    for (unsigned int k = 0; k < fit.parameters.size(); ++k)
      {
        if (fit.standard_deviations[k] > present.weights.units[k])
          fit.undetermined.push_back(k);
        // An error moves a minimum in inverse proportion to the curvature, as in the sandwich
        // formula of White (1982). Independent noise leaves that of Gauss and Newton right.
        const double flatness = 1 / std::max(curvature_shares[k], least_curvature_share) - 1;
        const double factor   = 1 + flatness * (1 - 1 / present.inflation.pooled);
        widest                = std::max(widest, factor);
        fit.standard_deviations[k] =
          std::max(factor * fit.standard_deviations[k], least_deviations[k]);
      }
    // The flat directions are those in which the solid makes up for the shape.
    for (const char *name : {"p_wave_speed", "s_wave_speed", "thickness"})
      if (fit.nuisances.count(name) > 0)
        fit.nuisances[name].standard_deviations[0] *= widest;
    return fit;
  }

  ShapeFit
  Search::conclude(const Stage &stage)
  {
    const std::vector<Velocity> bows = bowing_velocities(present.trial);
    if (bows.empty() || settings->bow_bound == 0.)
      return report();
    // A bow is refused if it would take a junction apart.
    const std::optional<FitEstimate> bowed = try_out(stage, [&] {
      FitEstimate more = present;
      more.trial.velocities.insert(more.trial.velocities.end(), bows.begin(), bows.end());
      more.weights.units = units_of(more.trial, stage.wavenumber);
      return more;
    });
    return report(bowed ? &*bowed : nullptr);
  }
} // namespace arcwave::internal
