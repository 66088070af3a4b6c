// Fits to the traces of an array.

#include "base/errors.h"
#include "solver/access.h"
#include "studies/inversion/other_minima.h"
#include "studies/inversion/trace_model.h"

#include <numeric>

namespace arcwave
{
  using namespace internal;

  namespace
  {
    /// One source for all waves is tried if it would leave at most this share of the echoes'
    /// squares unexplained, and kept if it adds no more than this multiple of what chance would.
    constexpr double hopeful_share = 0.5, chance_factor = 3;

    /// If the echoes leave their phase open, it may be reversed, which leaves this multiple.
    constexpr double reversed_share = 4;
    /// It is not tried if it gives the direct waves this multiple of the squares that they can
    /// have.
    constexpr double direct_ratio = 2;

    /// The source is reported from this share of the gate before the time 0.
    constexpr double source_lead = 0.1;

    /// Echoes that are as faint as the errors of the model may be those errors, unless their
    /// squares are this multiple of the residuals'.
    constexpr double faint_echo_ratio = 10;

    /// The echoes alone leave a parameter open by so many of its deviations.
    constexpr double open_deviations = 4;

    /// A source that takes up a larger share of the data also explains the echoes of wrong arcs.
    constexpr double most_absorbed_share = 0.4;

    /// Other minima are sought as soon as a stage has this share of the power, since that is
    /// cheaper.
    constexpr double telling_share = 0.5;

    /// A first calibration is kept if it leaves at most this share of the squares of the data.
    constexpr double calibrated_share = 0.25;

    using Source = TraceModel::Source;

    /// Whether the residuals of a plainer model exceed those with two sources by no more than noise
    /// and `allowance` can.
    bool
    is_as_good(const Comparison &plainer, const FitEstimate &apart, const double allowance)
    {
      return plainer.squares - apart.comparison.squares <=
             chance_factor * (apart.comparison.n_absorbed - plainer.n_absorbed) *
                 apart.residual_variance() +
               allowance;
    }

    /// Units that do not agree would make a long search for nothing.
    void
    require_plausible(const std::vector<Arc> &arcs,
                      const Material         &material,
                      const ArrayRecord      &record,
                      const double            level,
                      const double            end_time)
    {
      double nearest = infinity, farthest = 0;
      for (const Arc &arc : arcs)
        for (unsigned int k = 0; k < record.array.n_elements; ++k)
          {
            const Disc   disc  = Access::definition(arc).disc();
            const double way   = magnitude(disc.centre - Planar(record.array.position(k), level)),
                         slack = disc.radius + record.array.width / 2;
            nearest            = std::min(nearest, way - slack);
            farthest           = std::max(farthest, way + slack);
          }
      const double first = 2 * nearest * material.pressure_wavenumber(1).real(),
                   last  = 2 * farthest * material.shear_wavenumber(1).real();
      if (!arcs.empty() && first > end_time)
        reject("no echo of the start arrives before the time ", first, ", and the ",
               record.gate ? "gate ends" : "traces end", " at ", end_time, "; check the units");
      if (!arcs.empty() && last < record.time_step)
        reject("all echoes of the start arrive by the time ", last, ", within one time step of ",
               record.time_step, "; check the units");
    }

    /// Goes on from the minimum at which the echoes have a source of their own, `apart`, with one
    /// for all waves. Returns that search if it ends as well. Either way, `apart` counts its steps.
    std::optional<Search>
    share_source(Search                    &apart,
                 const std::vector<double> &deviations,
                 const Stage               &with_one_source,
                 const double               wavenumber,
                 const double               model_squares)
    {
      // Where the echoes alone leave a parameter open, one source may suit several periods.
      std::vector<double> reaches = deviations;
      bool                is_open = false;
      for (Index k = 0; k < reaches.size(); ++k)
        {
          reaches[k] *= open_deviations;
          is_open |= reaches[k] > apart.present.weights.units[k];
        }
      Search shared = apart.branch();
      shared.enter(with_one_source);
      if (!is_as_good(shared.present.comparison, apart.present,
                      model_squares + shared.present.posterior().outer_gain() +
                        (is_open ? reversed_share : hopeful_share) *
                          apart.present.comparison.signal_squares))
        return {};
      // A probe that damps the direct waves would have them far weaker than one source makes them.
      if (const Comparison &own = apart.present.comparison;
          shared.present.comparison.direct_squares >
          direct_ratio * (own.direct_squares + own.squares))
        return {};
      shared.descend(with_one_source, false);
      look_within(shared, with_one_source, wavenumber, reaches);
      shared.finish(with_one_source);
      apart.n_steps = shared.n_steps;
      if (!is_as_good(shared.present.comparison, apart.present, model_squares))
        return {};
      return shared;
    }

    std::vector<std::vector<double>>
    to_traces(const RealMatrix &signals, const double factor)
    {
      std::vector<std::vector<double>> traces(signals.n_columns());
      for (Index k = 0; k < signals.size(); ++k)
        traces[k / signals.n_rows()].push_back(factor * signals.data()[k]);
      return traces;
    }

    /// Passes the source through the gate's own band, on a stretch of the gate's length.
    void
    report_source(const GatedRecord  &gated,
                  const ArraySpectra &spectra,
                  const FitEstimate  &estimate,
                  ArrayFit           &fit)
    {
      const Matrix &spectrum = estimate.comparison.model[0];
      const double  step     = gated.record.time_step,
                   stretch   = 1 + estimate.trial.nuisances(Nuisances::speed);
      fit.source_start = -step * std::round(source_lead * static_cast<double>(gated.n_samples()));
      RealMatrix signal(gated.n_samples(), 1);
      for (Index j = 0; j < signal.n_rows(); ++j)
        for (Index f = 0; f < spectrum.n_rows(); ++f)
          signal(j, 0) +=
            (spectrum(f, 0) * std::exp(-imaginary_unit * stretch * spectra.omega(f) *
                                       (fit.source_start + static_cast<double>(j) * step)))
              .real();
      fit.source = to_traces(gated.signals(gated.coefficients(signal, gated.data.n_rows() / 2)),
                             square(stretch))[0];
    }
  } // namespace

  ArrayFit
  fit_shape(const ParametricArcs      &shape,
            const std::vector<double> &start,
            const Material            &material,
            const ArrayRecord         &record,
            const FitSettings         &settings)
  {
    if (!settings.problem.surface)
      reject("an array needs a free surface");
    if (material.loss_factor() > 1)
      reject("a fit to traces takes a loss factor of at most 1, and not ", material.loss_factor());
    const GatedRecord  gated(record, [&](const double end_time) {
      return ArraySpectra::lowest_frequency(material, end_time);
    });
    const double       end_time = gated.time(gated.n_samples() - 1);
    const ArraySpectra spectra(record, material, settings.problem, end_time, gated.frequency(0));
    const auto         stage = [&](const Index n_bins, const Source of_echoes) {
      const double highest = gated.frequency(n_bins - 1);
      return Stage{
        [&, highest](Trial &trial, const bool with_solid) {
          spectra.solve(trial, spectra.size_for(highest), with_solid);
        },
        [&, n_bins, of_echoes](const Trial &trial, const Omission &omission) {
          return TraceModel(gated, spectra, trial, n_bins, of_echoes, omission).compare();
        },
        {{n_bins, record.array.n_elements, n_bins}},
        magnitude(material.shear_wavenumber(2 * pi * highest))};
    };

    const auto mean_wavenumber = [&](const Index n_bins) {
      return magnitude(material.shear_wavenumber(2 * pi * gated.mean_frequency(n_bins)));
    };

    const std::vector<Index> stages = gated.stages();
    Nuisances::Choice        choice;
    choice.mean_frequency = gated.mean_frequency(stages.back());
    choice.stretches_time = true;
    choice.n_elements     = record.array.n_elements;
    Search search(shape, start, material, choice, settings);
    require_plausible(search.present.trial.arcs, material, record, settings.problem.surface->level,
                      end_time);

    // Two sources can cancel each other, and so hide what is wrong with the elements. If one source
    // explains most of the data, it gives them a better start.
    const Nuisances nominal = search.present.trial.nuisances;
    search.calibrate(stage(stages.front(), Source::shared));
    if (const Comparison &first = search.present.comparison;
        first.squares > calibrated_share * first.data_squares)
      search.present.trial.nuisances = nominal;

    // With a source of their own, the echoes may be early or late by many periods at the start.
    bool is_sure = false;
    for (const Index n_bins : stages)
      {
        search.minimize(stage(n_bins, Source::own), false);
        if (!is_sure && (n_bins == stages.back() || gated.power_share(n_bins) >= telling_share))
          is_sure = look_around(search, stage(n_bins, Source::own), mean_wavenumber(n_bins));
      }
    const Stage apart    = stage(stages.back(), Source::own),
                together = stage(stages.back(), Source::shared);
    search.finish(apart);

    const double of_model = square(ArraySpectra::wrap()) * search.present.comparison.data_squares;
    std::optional<Search> shared = share_source(search, search.report().standard_deviations,
                                                together, mean_wavenumber(stages.back()), of_model);
    const FitEstimate    &best   = (shared ? *shared : search).present;

    ArrayFit fit;
    static_cast<ShapeFit &>(fit) = shared ? shared->conclude(together) : search.conclude(apart);
    // What the gate hides of a source is free, and can make a little of anything out of no echo.
    FitEstimate without_echoes = best;
    without_echoes.fit_nuisances(stage(stages.back(), Source::none));
    if (is_as_good(without_echoes.comparison, search.present,
                   std::min(of_model, faint_echo_ratio * best.comparison.squares)))
      {
        fit.standard_deviations.assign(start.size(), infinity);
        fit.undetermined.resize(start.size());
        std::iota(fit.undetermined.begin(), fit.undetermined.end(), 0);
      }
    fit.band          = {{gated.frequency(0), gated.frequency(stages.back() - 1)}};
    fit.gate          = {{gated.time(0), end_time}};
    fit.shares_source = shared.has_value();
    fit.has_few_data  = best.comparison.n_absorbed > most_absorbed_share * best.comparison.n_values;
    fit.n_clipped     = gated.n_clipped;
    fit.n_dead        = gated.n_dead;
    report_source(gated, spectra, best, fit);
    fit.data      = to_traces(gated.signals(gated.data), 1);
    fit.residuals = to_traces(gated.signals(RealMatrix(best.comparison.model[1].view())), -1);
    return fit;
  }
} // namespace arcwave
