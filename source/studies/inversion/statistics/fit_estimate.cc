#include "studies/inversion/statistics/fit_estimate.h"

#include "base/dense/blas.h"

namespace arcwave::internal
{
  namespace
  {
    /// The inner nuisances are fitted once a step would gain less than this share of the variance,
    /// or than all of it for a trial that only scouts.
    constexpr double inner_gain_share = 0.01;
    constexpr int    most_inner_steps = 12, most_halvings = 3;

    /// The variance and the scatters depend on each other, and nearly settle in so many rounds.
    constexpr int n_rounds = 4;

    /// A calibration goes on while each round takes this share off the sum of squares.
    constexpr double least_calibration_gain = 0.2;

    /// A forward difference errs by half its step. This share of that error, on the whole signal,
    /// is the least noise: with less, the error would seem to determine what the data leave open.
    constexpr double least_noise_share = 0.1;

    /// A misfit is far above the noise if it exceeds this, and 1 by so many of its own deviations.
    constexpr double large_misfit = 1.25, sure_deviations = 5;

    /// An estimate of the noise that is this share of the data may as well be a false minimum.
    constexpr double doubtful_share = 0.3;

    /// Cracks that are called straight bow by about this share of their length.
    constexpr double bow_spread = 0.01;

    double
    n_free(const FitEstimate &estimate)
    {
      return std::max(estimate.comparison.n_values - estimate.comparison.n_absorbed -
                        estimate.n_for_nuisances -
                        static_cast<double>(estimate.weights.units.size()),
                      1.);
    }

    bool
    is_explained_by(const double noise_level, const FitEstimate &estimate)
    {
      return std::sqrt(estimate.residual_variance()) <=
             noise_level *
               std::max(large_misfit, 1 + sure_deviations / std::sqrt(2 * n_free(estimate)));
    }

    /// The misfit, from a noise level that is not taken from the size of the residuals.
    void
    report_misfit(const FitEstimate &estimate, const FitSettings &settings, ShapeFit &fit)
    {
      const Comparison &present = estimate.comparison;
      const double      level   = std::sqrt(estimate.residual_variance()),
                   of_model =
                     present.model_error * std::sqrt(present.data_squares / present.n_values);
      const bool is_known = settings.noise_level || present.noise_level > 0 || level <= of_model;
      fit.noise_level =
        settings.noise_level.value_or(is_known ? std::max(present.noise_level, of_model) : level);
      fit.misfit        = !is_known ? std::nan("") : level == 0 ? 0 : level / fit.noise_level;
      fit.explains_data = is_explained_by(fit.noise_level, estimate);
      fit.unexplained_share =
        level == 0 ? 0 :
                     std::sqrt(present.squares / std::max(present.data_squares, present.squares));
      fit.noise_is_doubtful =
        !settings.noise_level && fit.explains_data && fit.unexplained_share > doubtful_share;
    }

    /// The mean square errors of all variables of `straight`, if its arcs may in truth be bowed:
    /// their covariance with free bows, and the products of the biases that those reveal.
    RealMatrix
    errors_with_bows(const Posterior   &straight,
                     const FitEstimate &bowed,
                     const FitSettings &settings,
                     Nuisance          &bows)
    {
      const Index n = bowed.trial.parameters.size(), n_bows = bowed.weights.units.size() - n;
      Quadratic   data = bowed.comparison;
      for (Index k = n; k < n + n_bows; ++k)
        data.curvature(k, k) +=
          bowed.weights.variance / square(spread_within(settings.bow_bound, bow_spread));
      const Posterior           free(data, bowed.trial.nuisances, bowed.weights);
      const RealMatrix          covariance = free.covariance();
      const std::vector<double> with       = free.changes(free.outer_step()),
                                without    = straight.changes(straight.outer_step());
      for (Index k = n; k < n + n_bows; ++k)
        {
          bows.values.push_back(with[k]);
          bows.standard_deviations.push_back(std::sqrt(covariance(k, k)));
        }
      const auto place = [&](const Index k) { return k < n ? k : k + n_bows; };
      RealMatrix errors(without.size(), without.size());
      for (Index j = 0; j < without.size(); ++j)
        for (Index i = 0; i < without.size(); ++i)
          errors(i, j) = covariance(place(i), place(j)) +
                         (with[place(i)] - without[i]) * (with[place(j)] - without[j]);
      return errors;
    }
  } // namespace

  double
  FitEstimate::residual_variance() const
  {
    return comparison.squares / n_free(*this);
  }

  void
  FitEstimate::fit_nuisances(const Stage &stage)
  {
    Nuisances &nuisances = trial.nuisances;
    comparison           = stage.compare(trial, {});
    for (int step = 0; step < most_inner_steps; ++step)
      {
        const Posterior here = posterior();
        if (here.inner_gain <=
            (trial.rough_tolerance > 0 ? 1 : inner_gain_share) * weights.variance)
          return;
        const std::vector<double> changes = here.changes(RealMatrix(here.units.size(), 1));
        const Nuisances           before  = nuisances;
        for (int halvings = 0;; ++halvings)
          {
            for (Index k = 0; k < nuisances.size(); ++k)
              nuisances.move(k, std::ldexp(changes[weights.units.size() + k], -halvings));
            Comparison next = stage.compare(trial, {});
            if (next.squares + weights.variance * nuisances.penalty() < here.outer.squares)
              {
                comparison = std::move(next);
                break;
              }
            nuisances = before;
            if (halvings == most_halvings)
              return;
          }
      }
  }

  void
  FitEstimate::take_as_independent(const FitSettings &settings)
  {
    weights.least_variance =
      square(least_noise_share * difference_phase(settings.problem.tolerance) / 2) *
      comparison.signal_squares;
    weights.variance =
      std::max(settings.noise_level && is_explained_by(*settings.noise_level, *this) ?
                 square(*settings.noise_level) :
                 residual_variance(),
               weights.least_variance);
  }

  void
  FitEstimate::learn_scatters()
  {
    const Index               n          = weights.units.size();
    const Posterior           here       = posterior();
    const RealMatrix          covariance = here.covariance();
    const std::vector<double> changes    = here.changes(here.outer_step());
    std::vector<double>       means      = trial.nuisances.offsets, variances;
    n_for_nuisances                      = 0;
    for (Index k = 0; k < means.size(); ++k)
      {
        means[k] += changes[n + k];
        variances.push_back(covariance(n + k, n + k));
        if (variances[k] > 0)
          n_for_nuisances +=
            std::max(1 - variances[k] / square(trial.nuisances.group_of(k).scatter), 0.);
      }
    trial.nuisances.learn(means, variances);
  }

  void
  FitEstimate::calibrate(const Stage &stage, const FitSettings &settings)
  {
    weights.frees_solid = stage.frees_solid;
    comparison          = stage.compare(trial, {});
    for (int round = 0; round < most_inner_steps; ++round)
      {
        const double before = comparison.squares;
        take_as_independent(settings);
        for (int k = 0; k < n_rounds; ++k)
          learn_scatters();
        fit_nuisances(stage);
        if (comparison.squares >= (1 - least_calibration_gain) * before)
          return;
      }
  }

  void
  FitEstimate::weigh(const Stage &stage, const FitSettings &settings)
  {
    comparison          = stage.compare(trial, {});
    weights.frees_solid = stage.frees_solid;
    // The variance rises from below. One that is too high keeps the nuisances from the data, and
    // the residuals that they then leave would confirm it.
    take_as_independent(settings);
    const double least = weights.variance,
                 most  = std::max(least, comparison.squares / fewest_freedoms);
    const Jackknife jackknife(stage, trial);
    for (int round = 0; round < n_rounds; ++round)
      {
        learn_scatters();
        inflation = jackknife.inflation(posterior(), trial.nuisances, weights);
        if (round + 1 < n_rounds)
          weights.variance = std::clamp(weights.variance * inflation.pooled, least, most);
      }
    inflation.pooled = least > 0 ? weights.variance / least : 1;
    fit_nuisances(stage);
  }

  ShapeFit
  FitEstimate::report(const Material    &material,
                      const FitSettings &settings,
                      const FitEstimate *bowed) const
  {
    ShapeFit fit;
    fit.parameters     = trial.parameters;
    fit.error_estimate = comparison.report.error;
    fit.worst_arc      = comparison.report.worst_arc;
    report_misfit(*this, settings, fit);

    const Index      n = fit.parameters.size(), n_nuisances = trial.nuisances.size();
    const Posterior  here       = posterior();
    const RealMatrix covariance = here.covariance();
    Nuisance         bows;
    const RealMatrix errors =
      bowed != nullptr ? errors_with_bows(here, *bowed, settings, bows) : covariance;
    fit.nuisances =
      trial.nuisances.report(errors.view().rows(n, n_nuisances).columns(n, n_nuisances), material,
                             settings.problem.surface);
    if (bowed != nullptr)
      fit.nuisances["bows"] = bows;
    fit.inflation = comparison.squares > 0 ? std::sqrt(weights.variance / residual_variance()) : 1;
    fit.correlations.assign(n, std::vector<double>(n));
    for (unsigned int i = 0; i < n; ++i)
      {
        const double deviation =
          here.sees(i) ?
            std::sqrt(std::max(errors(i, i), inflation.for_interval(i) * covariance(i, i))) :
            infinity;
        fit.standard_deviations.push_back(deviation);
        for (Index j = 0; j < n; ++j)
          fit.correlations[i][j] = i == j ? 1 :
                                   here.sees(i) && here.sees(j) && errors(i, j) != 0 ?
                                            errors(i, j) / std::sqrt(errors(i, i) * errors(j, j)) :
                                            0;
      }
    return fit;
  }
} // namespace arcwave::internal
