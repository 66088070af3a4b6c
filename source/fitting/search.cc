#include "fitting/search.h"

#include <deal.II/lac/solver_control.h>

#include "base/dense.h"
#include "geometry/velocity.h"
#include "solver/access.h"

#include <arcwave/exceptions.h>

namespace arcwave::internal
{
  namespace
  {
    /// The last stage ends within this many standard deviations of its minimum.
    constexpr double settled_deviations = 0.02;
    /// An earlier one ends once a step would gain less than this share of the sum, or be shorter
    /// than the second. The next is then well within its reach.
    constexpr double rough_gain = 0.02, rough_step = 0.03;
    /// So short a step leads nowhere.
    constexpr double least_step = 1e-7;

    /// Other minima are sought at so many places on each side, which are a third of a wavelength
    /// apart, until the sum of squares has risen by this factor.
    constexpr int    n_places    = 5;
    constexpr double place_phase = 2 * pi / 3, highest_barrier = 2;
    /// Another minimum must be better by so many variances of the noise: three deviations.
    constexpr double sure_gain = 9;

    /// The eigenvalues of J^T J are known to about this share of the largest.
    constexpr double rounded_eigenvalue = 1e-14;
    /// A parameter with a larger part in a direction that the data do not see has no deviation.
    constexpr double most_unseen_share = 1e-6;

    /// A misfit is far above the noise if it exceeds this, and 1 by so many of its own deviations.
    constexpr double large_misfit = 1.25, sure_deviations = 5;

    /// An estimate of the noise that is this share of the data may as well be a false minimum.
    constexpr double doubtful_share = 0.3;

    double
    inner(const RealMatrix &a, const RealMatrix &b)
    {
      return product(a, Op::transpose, b)(0, 0);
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
  } // namespace

  Search::Search(const ParametricArcs      &shape,
                 const std::vector<double> &start,
                 const FitSettings         &settings)
    : shape(&shape)
    , settings(&settings)
  {
    if (start.empty())
      reject("a fit needs a parameter");
    if (settings.noise_level &&
        !(*settings.noise_level > 0 && std::isfinite(*settings.noise_level)))
      reject("the noise level must be positive and finite, and is ", *settings.noise_level);
    trial = trial_at(start, {});
  }

  Trial
  Search::trial_at(const std::vector<double>        &parameters,
                   const std::optional<unsigned int> varied) const
  {
    Trial result{parameters, {}, {}};
    result.arcs = (*shape)(parameters);
    for (unsigned int k = 0; k < parameters.size(); ++k)
      if (k == varied.value_or(k))
        result.velocities.emplace_back(*shape, parameters, k);
    return result;
  }

  std::optional<std::pair<Trial, Comparison>>
  Search::try_out(const Stage                      &stage,
                  const std::vector<double>        &parameters,
                  const std::optional<unsigned int> varied)
  {
    ++n_steps;
    if (settings->problem.progress)
      settings->problem.progress(concatenate("fit, step ", n_steps), 0);
    try
      {
        Trial      next       = trial_at(parameters, varied);
        Comparison comparison = stage.compare(next);
        return std::pair(std::move(next), std::move(comparison));
      }
    catch (const ExcInvalidInput &error)
      {
        refusal = error.cause();
      }
    catch (const dealii::SolverControl::NoConvergence &)
      {
        refusal = "the linear solver fails";
      }
    return {};
  }

  void
  Search::enter(const Stage &stage)
  {
    present = stage.compare(trial);
    units.clear();
    for (Index k = 0; k < trial.parameters.size(); ++k)
      {
        const VelocityDefinition &velocity = Access::definition(trial.velocities[k]);
        const double length = std::min(moved_radius(trial.arcs, velocity), pi / stage.wavenumber);
        units.push_back(velocity.speed() > 0 ? length / velocity.speed() :
                                               std::max(std::abs(trial.parameters[k]), length));
      }
  }

  Quadratic
  Search::scaled(const Quadratic &given) const
  {
    Quadratic result = given;
    for (Index j = 0; j < units.size(); ++j)
      {
        result.gradient(j, 0) *= units[j];
        for (Index i = 0; i < units.size(); ++i)
          result.curvature(i, j) *= units[i] * units[j];
      }
    return result;
  }

  PseudoInverse
  Search::inverse() const
  {
    return {scaled(present).curvature, square(settings->problem.tolerance) * present.signal_squares,
            rounded_eigenvalue};
  }

  RealMatrix
  Search::full_step() const
  {
    return inverse() * scaled(present).gradient;
  }

  double
  Search::promise() const
  {
    return inner(scaled(present).gradient, full_step());
  }

  bool
  Search::is_settled(const bool is_last, const bool has_failed) const
  {
    // The solutions err by far less than their tolerance, but by more once the bases change.
    const double gain     = promise(),
                 of_model = settings->problem.tolerance * std::sqrt(present.signal_squares);
    if (has_failed && gain <= std::max(present.variance() / 10,
                                       of_model * (std::sqrt(present.squares) + of_model)))
      return true;
    if (is_last)
      return gain <= square(settled_deviations) * present.variance() + square(of_model / 10);
    return gain <= std::max(static_cast<double>(units.size()) * present.variance(),
                            rough_gain * present.squares) ||
           inner(full_step(), full_step()) <= square(rough_step);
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

    const std::vector<double>                   origin = trial.parameters;
    const unsigned int                          first  = n_steps;
    std::optional<std::pair<Trial, Comparison>> latest;
    const auto evaluate = [&](const std::vector<double> &variables) -> std::optional<Quadratic> {
      std::vector<double> parameters = origin;
      for (Index k = 0; k < parameters.size(); ++k)
        parameters[k] += units[k] * variables[k];
      latest = try_out(stage, parameters);
      return latest ? std::optional(scaled(latest->second)) : std::nullopt;
    };
    const auto goes_on = [&](const bool accepted, const double step) {
      if (accepted)
        std::tie(trial, present) = std::move(*latest);
      if (is_settled(is_last, !accepted))
        return false;
      if (!(step >= least_step) || n_steps - first >= settings->most_steps)
        obstacle = (!(step >= least_step) ?
                      "no step lowers the misfit" :
                      concatenate("it is not at rest after ", n_steps - first, " steps")) +
                   (refusal.empty() ? "" : "; a trial shape was invalid: " + refusal);
      return obstacle.empty();
    };
    search_in_trust_region(scaled(present), {evaluate, goes_on});
  }

  double
  Search::radian(const unsigned int varied, const double wavenumber) const
  {
    return 1 / (wavenumber * Access::definition(trial.velocities[varied]).speed());
  }

  double
  Search::echo_squares(const unsigned int varied, const double wavenumber) const
  {
    const double change = radian(varied, wavenumber);
    return change < infinity ? present.curvature(varied, varied) * square(change) : 0;
  }

  std::optional<std::vector<double>>
  Search::better_place(const Stage &stage, const unsigned int varied, const Outlook &outlook)
  {
    const double                       spacing = outlook.spacing;
    double                             least   = present.squares - sure_gain * present.variance();
    std::optional<std::vector<double>> best;
    for (const int side : {-1, 1})
      for (int place = 1; place <= outlook.n_places; ++place)
        {
          std::vector<double> parameters = trial.parameters;
          parameters[varied] += side * place * spacing;
          const auto found = try_out(stage, parameters, varied);
          if (!found || found->second.squares > outlook.barrier * present.squares)
            break;
          const double slope = found->second.gradient(0, 0), bend = found->second.curvature(0, 0),
                       step = bend > 0 ? std::clamp(-slope / bend, -spacing / 2, spacing / 2) : 0;
          if (const double sum = found->second.squares + step * (2 * slope + step * bend);
              sum < least)
            {
              least = sum;
              parameters[varied] += step;
              best = parameters;
            }
        }
    return best;
  }

  void
  Search::look_around(const Stage &stage, const double wavenumber)
  {
    go_to_better_minima(stage, [&](const unsigned int varied) {
      // Echoes that outweigh the residuals cannot be a period off.
      const double seen = echo_squares(varied, wavenumber);
      return seen > present.variance() && seen <= present.squares ?
               Outlook{place_phase * radian(varied, wavenumber), n_places, highest_barrier} :
               Outlook();
    });
  }

  void
  Search::look_within(const Stage               &stage,
                      const double               wavenumber,
                      const std::vector<double> &reaches)
  {
    go_to_better_minima(stage, [&](const unsigned int varied) {
      const double spacing = place_phase * radian(varied, wavenumber);
      return echo_squares(varied, wavenumber) > present.variance() ?
               Outlook{spacing, std::min<double>(reaches[varied] / spacing, 2 * n_places)} :
               Outlook();
    });
  }

  void
  Search::go_to_better_minima(const Stage                                &stage,
                              const std::function<Outlook(unsigned int)> &outlook_of)
  {
    const unsigned int last = n_steps + settings->most_steps;
    for (unsigned int varied = 0; varied < units.size() && obstacle.empty() && n_steps < last;)
      {
        const auto place = better_place(stage, varied, outlook_of(varied));
        if (auto start = place ? try_out(stage, *place) : std::nullopt)
          {
            Search other                         = *this;
            std::tie(other.trial, other.present) = std::move(*start);
            other.descend(stage, true);
            n_steps = other.n_steps;
            if (other.present.squares < present.squares - sure_gain * present.variance())
              {
                *this = std::move(other);
                continue;
              }
          }
        ++varied;
      }
  }

  ShapeFit
  Search::report(const double quiet_noise, const double model_error) const
  {
    ShapeFit fit;
    fit.parameters     = trial.parameters;
    fit.converged      = obstacle.empty();
    fit.obstacle       = obstacle;
    fit.n_steps        = n_steps;
    fit.error_estimate = present.assessment.error;
    fit.worst_arc      = present.assessment.worst_arc;

    const double n_free = std::max(present.n_values - present.n_absorbed, 1.),
                 level = std::sqrt(present.variance()), rms = std::sqrt(present.squares / n_free);
    const double far_above = std::max(large_misfit, 1 + sure_deviations / std::sqrt(2 * n_free));
    const double of_model  = model_error * std::sqrt(present.data_squares / present.n_values);
    const double suspected =
      settings->noise_level.value_or(quiet_noise > 0 ? std::max(quiet_noise, of_model) : level);
    fit.explains_data = level <= far_above * suspected;
    fit.noise_level   = settings->noise_level || !fit.explains_data ? suspected : level;
    fit.misfit        = rms == 0 ? 0 : rms / fit.noise_level;
    fit.unexplained_share =
      rms == 0 ? 0 : std::sqrt(present.squares / std::max(present.data_squares, present.squares));
    fit.noise_is_doubtful =
      !settings->noise_level && fit.explains_data && fit.unexplained_share > doubtful_share;

    const Index         n          = units.size();
    const PseudoInverse of_normal  = inverse();
    const RealMatrix    covariance = of_normal * identity_matrix<double>(n);
    const auto          is_seen    = [&](const Index k) {
      return of_normal.unseen_share(k) <= most_unseen_share;
    };
    fit.correlations.assign(n, std::vector<double>(n));
    for (unsigned int i = 0; i < n; ++i)
      {
        const double deviation =
          is_seen(i) ? (fit.explains_data ? fit.noise_level : level) * std::sqrt(covariance(i, i)) :
                       infinity;
        fit.standard_deviations.push_back(deviation * units[i]);
        if (deviation > 1)
          fit.undetermined.push_back(i);
        for (Index j = 0; j < n; ++j)
          fit.correlations[i][j] =
            i == j ? 1 :
            is_seen(i) && is_seen(j) ?
                     covariance(i, j) / std::sqrt(covariance(i, i) * covariance(j, j)) :
                     0;
      }
    return fit;
  }
} // namespace arcwave::internal
