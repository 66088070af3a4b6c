// Fits to the traces of an array.

#include "fitting/trace_model.h"

#include "base/errors.h"

namespace arcwave
{
  using namespace internal;

  namespace
  {
    /// One source for all waves is tried if it would leave at most this share of the echoes'
    /// squares unexplained, and kept if it adds no more than this multiple of what chance would.
    constexpr double hopeful_share = 0.5, chance_factor = 3;

    /// The source is reported from this share of the gate before the time 0.
    constexpr double source_lead = 0.1;

    /// Whether the residuals with one source exceed those with two by no more than noise, the
    /// errors of the model and `allowance` can.
    bool
    is_as_good(const Comparison &shared, const Comparison &apart, const double allowance)
    {
      return shared.squares - apart.squares <=
             chance_factor * (apart.n_absorbed - shared.n_absorbed) * apart.variance() +
               square(ArraySpectra::wrap()) * apart.data_squares + allowance;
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
                  const Matrix       &spectrum,
                  ArrayFit           &fit)
    {
      const double step = gated.record.time_step;
      fit.source_start  = -step * std::round(source_lead * static_cast<double>(gated.n_samples()));
      RealMatrix signal(gated.n_samples(), 1);
      for (Index j = 0; j < signal.n_rows(); ++j)
        for (Index f = 0; f < spectrum.n_rows(); ++f)
          signal(j, 0) +=
            (spectrum(f, 0) * std::exp(-imaginary_unit * spectra.omega(f) *
                                       (fit.source_start + static_cast<double>(j) * step)))
              .real();
      fit.source =
        to_traces(gated.signals(gated.coefficients(signal, gated.data.n_rows() / 2)), 1)[0];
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
    const GatedRecord gated(record, [&](const double end_time) {
      return ArraySpectra::lowest_frequency(material, end_time);
    });
    const double      end_time = gated.time(gated.n_samples() - 1);
    ArraySpectra      spectra(record, material, settings.problem, end_time, gated.frequency(0));
    const auto        stage = [&](const Index n_bins, const bool shares_source) {
      const double highest = gated.frequency(n_bins - 1);
      return Stage{
        [&, n_bins, shares_source, highest](const Trial &trial) {
          spectra.solve(trial, spectra.size_for(highest));
          return TraceModel(gated, spectra, n_bins, shares_source).compare(trial.velocities.size());
        },
        magnitude(material.shear_wavenumber(2 * pi * highest))};
    };

    // With a source of their own, the echoes may be early or late by many periods at the start.
    Search                   search(shape, start, settings);
    const std::vector<Index> stages = gated.stages();
    for (const Index n_bins : stages)
      search.minimize(stage(n_bins, false), n_bins == stages.back());
    search.look_around(stage(stages.back(), false),
                       magnitude(material.shear_wavenumber(2 * pi * gated.mean_frequency())));

    Search shared = search;
    shared.enter(stage(stages.back(), true));
    bool shares_source =
      is_as_good(shared.comparison(), search.comparison(),
                 shared.promise() + hopeful_share * search.comparison().signal_squares);
    if (shares_source)
      {
        shared.minimize(stage(stages.back(), true), true);
        shares_source  = is_as_good(shared.comparison(), search.comparison(), 0);
        search.n_steps = shared.n_steps;
      }
    const Search &best = shares_source ? shared : search;

    ArrayFit fit;
    static_cast<ShapeFit &>(fit) = best.report(gated.noise_level, ArraySpectra::wrap());
    fit.band                     = {{gated.frequency(0), gated.frequency(stages.back() - 1)}};
    fit.gate                     = {{gated.time(0), end_time}};
    fit.shares_source            = shares_source;
    for (const std::vector<Index> &clipped : gated.clipped)
      fit.n_clipped += clipped.size();
    report_source(gated, spectra, best.comparison().model[0], fit);
    fit.data      = to_traces(gated.signals(gated.data), 1);
    fit.residuals = to_traces(gated.signals(held_as<double>(best.comparison().model[1])), -1);
    return fit;
  }
} // namespace arcwave
