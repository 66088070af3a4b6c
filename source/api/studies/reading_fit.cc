// Fits to readings at given frequencies.

#include "base/errors.h"
#include "studies/inversion/other_minima.h"
#include "studies/inversion/reading_model.h"

namespace arcwave
{
  using namespace internal;

  namespace
  {
    /// The highest frequency of a stage over that of the one before. The minimum of one is then
    /// within half a wave of that of the next.
    constexpr double stage_ratio = 2;

    /// Nuisances explain no more than chance if they take less than this many variances off the sum
    /// of squares for each of them that the data determine, and the second number besides. Chance
    /// exceeds that about once in a thousand times.
    constexpr double chance_per_nuisance = 2, chance_besides = 10;
    /// Residuals are correlated if the jackknife raises their variance by more than this factor.
    constexpr double chance_inflation = 3;

    /// Returns the number of real data.
    Index
    check(const Measurement &measurement, const Index number)
    {
      const ReadingTable &values = measurement.values;
      const Index         n_loads =
                    measurement.array ? measurement.array->n_elements : measurement.loads.size(),
                  n_readings = measurement.array ? n_loads : measurement.readings.size();
      if (measurement.array && !(measurement.loads.empty() && measurement.readings.empty()))
        reject("measurement ", number,
               " has an array, which takes the place of its loads and readings");
      if (n_loads * n_readings == 0 || values.size() != n_loads ||
          std::any_of(values.begin(), values.end(),
                      [&](const auto &row) { return row.size() != n_readings; }))
        reject(
          "measurement ", number, " has ", n_loads, " loads and ", n_readings,
          " readings; it must have some, and for each load a row with a value for each reading");
      if (!(measurement.omega >= 0))
        reject("measurement ", number, " has the frequency ", measurement.omega);
      Index count = 0;
      for (const std::vector<Complex> &row : values)
        for (const Complex value : row)
          {
            if (is_measured(value) && !is_finite(value))
              reject("measurement ", number, " has an infinite value");
            count += !is_measured(value) ? 0 : measurement.omega > 0 ? 2 : 1;
          }
      return count;
    }

    /// Whether the table may be taken as calibrated: its material is exact, it has a noise level,
    /// and no bound says otherwise.
    bool
    may_be_calibrated(const FitSettings &settings)
    {
      return settings.has_exact_material && settings.noise_level &&
             std::max({settings.gain_bound, settings.delay_bound, settings.speed_bound,
                       settings.thickness_bound, settings.scale_bound, settings.bow_bound})
                 .value_or(0) == 0;
    }

    /// The plain least squares, if the nominal values explain the data to their stated noise, and
    /// the residuals are independent. The `search` has its nuisances free, and counts the steps.
    std::optional<Search>
    as_calibrated(Search &search, const Stage &held, const double noise_level)
    {
      const auto is_as_good = [&, &free = search.present](const double squares) {
        return squares - free.comparison.squares <=
               (chance_per_nuisance * free.n_for_nuisances + chance_besides) * square(noise_level);
      };
      Search plain                  = search.branch();
      plain.present.trial.nuisances = {};
      plain.present.trial.responses.clear();
      plain.enter(held);
      const double promise = plain.present.posterior().outer_gain();
      // The linear model may miss this share of what a step gains.
      constexpr double curved_share = 0.5;
      if (!is_as_good(plain.present.comparison.squares - (1 + curved_share) * promise))
        return {};
      plain.descend(held, true);
      search.n_steps     = plain.n_steps;
      FitEstimate &found = plain.present;
      if (const ShapeFit fit = plain.report(); !fit.converged || !fit.explains_data ||
                                               !is_as_good(found.comparison.squares) ||
                                               found.inflation.pooled > chance_inflation)
        return {};
      found.weights.variance = std::max(square(noise_level), found.weights.least_variance);
      found.inflation        = {1, std::vector<double>(found.trial.parameters.size(), 1)};
      return plain;
    }
  } // namespace

  ReadingFit
  fit_shape(const ParametricArcs           &shape,
            const std::vector<double>      &start,
            const Material                 &material,
            const std::vector<Measurement> &measurements,
            const FitSettings              &settings)
  {
    Index n_values = 0;
    for (Index k = 0; k < measurements.size(); ++k)
      n_values += check(measurements[k], k);
    if (n_values < start.size() + (settings.noise_level ? 0 : 1))
      reject("there are ", n_values, " real numbers in the data, too few for ", start.size(),
             " parameters", settings.noise_level ? "" : " and the noise level");
    ReadingModel model(measurements, material, settings);
    const Index  n = measurements.size();
    Search       search(shape, start, material, model.nuisances(), settings);
    // Data that do not suit the start are refused now, and not after the first stages.
    const Stage held = model.stage(n, false), whole = model.stage(n, true);
    held.solve(search.present.trial, false);
    model.guess_scale(search.present.trial);

    // A wrong speed is too small a fault to lead the search astray, and takes further solutions.
    for (Index end = 0; end < n;)
      {
        const double highest =
          std::max(model.omega(end), end == 0 ? 0 : stage_ratio * model.omega(end - 1));
        while (end < n && model.omega(end) <= highest)
          ++end;
        search.minimize(model.stage(end, false), false);
      }
    look_around(search, held, held.wavenumber);
    search.finish(held);
    if (search.present.trial.nuisances.n_of_solid > 0)
      search.minimize(whole, true);

    if (may_be_calibrated(settings))
      if (const std::optional<Search> plain = as_calibrated(search, held, *settings.noise_level))
        return {plain->report(), model.tables(plain->present.comparison)};
    return {search.conclude(whole), model.tables(search.present.comparison)};
  }
} // namespace arcwave
