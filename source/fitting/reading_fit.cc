// Fits to readings at given frequencies.

#include "base/dense.h"
#include "fitting/search.h"
#include "solver/access.h"
#include "studies/linearization.h"
#include "studies/reading.h"

#include <numeric>

namespace arcwave
{
  using namespace internal;

  namespace
  {
    /// The highest frequency of a stage over that of the one before. The minimum of one is then
    /// within half a wave of that of the next.
    constexpr double stage_ratio = 2;

    bool
    is_measured(const Complex value)
    {
      return !std::isnan(value.real()) && !std::isnan(value.imag());
    }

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

    /// The incident field in the readings at probes, where it may dwarf all that the arcs add.
    ReadingTable
    incident_values(const Measurement &measurement, const std::vector<Solution> &solutions)
    {
      ReadingTable                  values(measurement.values.size(),
                                           std::vector<Complex>(measurement.values[0].size()));
      std::vector<dealii::Point<2>> points;
      std::vector<Index>            places;
      for (Index k = 0; k < measurement.readings.size(); ++k)
        if (const ReadingDefinition &own = Access::definition(measurement.readings[k]);
            own.is_at_point())
          {
            points.push_back(to_point(own.point));
            places.push_back(k);
          }
      for (Index load = 0; load < solutions.size(); ++load)
        {
          const std::vector<FieldSample> samples =
            solutions[load].evaluate(points, FieldPart::incident);
          for (Index k = 0; k < places.size(); ++k)
            {
              const ReadingDefinition &own = Access::definition(measurement.readings[places[k]]);
              values[load][places[k]]      = own.kind == ReadingDefinition::Kind::stress ?
                                               samples[k].stress[own.axes[0]][own.axes[1]] :
                                               samples[k].displacement[own.axes[0]];
            }
        }
      return values;
    }

    /// Adds one measurement to `sum`. No trial changes the `incident` values, so the first fills
    /// them in.
    void
    compare(const Trial                      &trial,
            const Material                   &material,
            const Measurement                &measurement,
            ReadingTable                     &incident,
            ScatteringProblem::AdditionalData data,
            Comparison                       &sum)
    {
      constexpr auto check = Linearization::Check::values_only;
      data.polarization    = measurement.array ?
                               Polarization::in_plane :
                               Access::definition(measurement.readings[0]).polarization;
      Solver        solver(trial.arcs, material, measurement.omega, data);
      Linearization model =
        measurement.array ?
          Linearization(solver, *measurement.array, trial.velocities, check) :
          Linearization(solver, measurement.loads, measurement.readings, trial.velocities, check);
      if (incident.empty())
        incident = incident_values(measurement, model.solutions);
      const Matrix rates = model.rates();
      const Index  n = trial.velocities.size(), n_loads = measurement.values.size(),
                  n_parts = measurement.omega > 0 ? 2 : 1;

      // The Jacobian, and then the residuals.
      RealMatrix rows(n_parts * model.values().size(), n + 1);
      for (Index load = 0, row = 0; load < n_loads; ++load)
        for (Index reading = 0; reading < model.values().n_rows(); ++reading)
          for (Index part = 0; part < n_parts && is_measured(measurement.values[load][reading]);
               ++part, ++row)
            {
              const auto   of    = [&](const Complex z) { return part == 0 ? z.real() : z.imag(); };
              const double given = of(measurement.values[load][reading]),
                           found = of(model.values()(reading, load));
              for (Index k = 0; k < n; ++k)
                rows(row, k) = of(rates(reading, k * n_loads + load));
              rows(row, n) = found - given;
              sum.n_values += 1;
              sum.data_squares += square(given - of(incident[load][reading]));
              sum.signal_squares += square(found);
            }
      const BasicView<const double> jacobian  = rows.view().columns(0, n),
                                    residuals = rows.view().columns(n, 1);
      sum.squares += square(frobenius_norm(residuals));
      multiply(1., jacobian, Op::transpose, residuals, Op::none, 1., sum.gradient);
      multiply(1., jacobian, Op::transpose, jacobian, Op::none, 1., sum.curvature);
      sum.assessment = worst_of({sum.assessment, model.assessment});
      sum.model.push_back(model.values());
    }

    /// From the differences of the residuals of like readings that follow each other. Noise keeps
    /// its size in them, and what the model lacks is mostly smooth. It is 0 if there are none.
    double
    noise_between_neighbours(const std::vector<Measurement>  &measurements,
                             const std::vector<ReadingTable> &model)
    {
      double squares = 0, count = 0;
      for (Index k = 0; k < measurements.size(); ++k)
        for (Index load = 0; load < model[k].size(); ++load)
          {
            std::map<std::tuple<ReadingDefinition::Kind, Wave, std::array<unsigned int, 2>>,
                     Complex>
              latest;
            for (Index j = 0; j < model[k][load].size(); ++j)
              if (const Complex residual = model[k][load][j] - measurements[k].values[load][j];
                  is_measured(residual))
                {
                  const ReadingDefinition own = measurements[k].array ?
                                                  ReadingDefinition{} :
                                                  Access::definition(measurements[k].readings[j]);
                  const auto [before, is_first] =
                    latest.try_emplace({own.kind, own.wave, own.axes}, residual);
                  const Complex change = residual - std::exchange(before->second, residual);
                  squares += measurements[k].omega > 0 ? std::norm(change) : square(change.real());
                  count += is_first ? 0 : measurements[k].omega > 0 ? 4 : 2;
                }
          }
      // Fewer differences are too often small by chance.
      constexpr double least_count = 80;
      return count < least_count ? 0 : std::sqrt(squares / count);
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
    std::vector<Index> order(measurements.size());
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin(), order.end(), [&](const Index a, const Index b) {
      return measurements[a].omega < measurements[b].omega;
    });
    const auto omega = [&](const Index place) { return measurements[order[place]].omega; };

    Search                    search(shape, start, settings);
    std::vector<ReadingTable> incident(measurements.size());
    const auto                stage = [&](const Index end) {
      return Stage{[&, end](const Trial &trial) {
                     Comparison sum;
                     sum.gradient = RealMatrix(trial.velocities.size(), 1);
                     sum.curvature = RealMatrix(trial.velocities.size(), trial.velocities.size());
                     for (Index place = 0; place < end; ++place)
                       compare(trial, material, measurements[order[place]], incident[order[place]],
                                              settings.problem, sum);
                     return sum;
                   },
                   magnitude(material.shear_wavenumber(omega(end - 1)))};
    };
    // Data that do not suit the start are refused now, and not after the first stages.
    if (omega(0) < omega(order.size() - 1))
      search.enter(stage(order.size()));
    for (Index end = 0; end < order.size();)
      {
        const double highest = std::max(omega(end), end == 0 ? 0 : stage_ratio * omega(end - 1));
        while (end < order.size() && omega(end) <= highest)
          ++end;
        search.minimize(stage(end), end == order.size());
      }
    const Stage whole = stage(order.size());
    search.look_around(whole, whole.wavenumber);

    std::vector<ReadingTable> values(order.size());
    for (Index place = 0; place < order.size(); ++place)
      values[order[place]] = to_table(search.comparison().model[place]);
    return {search.report(noise_between_neighbours(measurements, values),
                          ErrorBudget{settings.problem.tolerance}.for_derivatives().tolerance),
            values};
  }
} // namespace arcwave
