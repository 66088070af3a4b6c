#include "studies/inversion/reading_model.h"

#include "base/dense/blas.h"
#include "boundaries/problem.h"
#include "solver/access.h"
#include "studies/derivative/linearization.h"
#include "studies/derivative/reading.h"

#include <numeric>

namespace arcwave::internal
{
  namespace
  {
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

    /// What the elements of an array receive without arcs.
    ReadingTable
    direct_waves(const Measurement &measurement, const Specimen &specimen)
    {
      // They dwarf the echoes, whose tolerance their error must not spoil.
      constexpr double tolerance = 1e-8;
      auto             data      = specimen.data;
      data.polarization          = Polarization::in_plane;
      data.tolerance             = std::min(data.tolerance, tolerance);
      data.degrees.clear();
      ScatteringProblem sound({}, specimen.material, measurement.omega, data);
      return array_matrices(sound, *measurement.array).total;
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

    /// The distance of the arcs from what their phases refer to: the array, or else the origin.
    double
    longest_way(const Specimen &specimen, const Measurement &measurement)
    {
      const Disc                    disc    = enclosing_disc(Access::definitions(specimen.arcs));
      const std::optional<Surface> &surface = specimen.data.surface;
      if (!measurement.array || !surface)
        return magnitude(disc.centre) + disc.radius;
      return magnitude(disc.centre - Planar(measurement.array->centre, surface->level)) +
             disc.radius + measurement.array->n_elements * measurement.array->pitch / 2;
    }

    /// A response has a row for each reading, by load and then reading. No trial changes the
    /// `incident` values much, so the first fills them in.
    Response
    respond(const Measurement           &measurement,
            const Specimen              &specimen,
            const std::vector<Velocity> &velocities,
            ReadingTable                &incident)
    {
      constexpr auto check = Linearization::Check::values_only;
      auto           data  = specimen.data;
      data.polarization    = measurement.array ?
                               Polarization::in_plane :
                               Access::definition(measurement.readings[0]).polarization;
      Solver        solver = make_solver(specimen.arcs, specimen.material, measurement.omega, data);
      Linearization model =
        measurement.array ?
          Linearization(solver, *measurement.array, velocities, check) :
          Linearization(solver, measurement.loads, measurement.readings, velocities, check);
      const ReadingTable direct = measurement.array && measurement.is_total ?
                                    direct_waves(measurement, specimen) :
                                    ReadingTable();
      if (incident.empty())
        incident = direct.empty() ? incident_values(measurement, model.solutions) : direct;
      const Matrix derivatives = model.derivatives();
      const Index  n           = model.values().size();
      Matrix       values(ConstView{model.values().data(), n, 1, n});
      for (Index row = 0; row < n && !direct.empty(); ++row)
        values(row, 0) += direct[row / direct.size()][row % direct.size()];
      return {std::move(values),
              Matrix(ConstView{derivatives.data(), n, velocities.size(), n}),
              {},
              model.report};
    }

    Channel
    channel_of(const Trial       &trial,
               const Measurement &measurement,
               const Index        load,
               const Index        reading)
    {
      return {trial, measurement.array ? std::optional(std::array{load, reading}) : std::nullopt};
    }
  } // namespace

  ReadingModel::ReadingModel(const std::vector<Measurement> &measurements,
                             const Material                 &material,
                             const FitSettings              &settings)
    : measurements(measurements)
    , material(material)
    , settings(settings)
    , order(measurements.size())
    , incident(measurements.size())
  {
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin(), order.end(), [&](const Index a, const Index b) {
      return measurements[a].omega < measurements[b].omega;
    });
  }

  Nuisances::Choice
  ReadingModel::nuisances() const
  {
    Nuisances::Choice choice;
    choice.has_scale = true;
    for (const Measurement &one : measurements)
      {
        choice.mean_frequency += one.omega / (2 * pi * static_cast<double>(measurements.size()));
        choice.n_elements =
          std::max<Index>(choice.n_elements, one.array ? one.array->n_elements : 0);
      }
    return choice;
  }

  Stage
  ReadingModel::stage(const Index end, const bool frees_solid)
  {
    std::array<Index, Omission::none> extents{{end, 0, 0}};
    for (Index place = 0; place < end; ++place)
      {
        const Measurement &one   = measurements[order[place]];
        extents[Omission::place] = std::max(extents[Omission::place], one.values[0].size());
        extents[Omission::event] = std::max(extents[Omission::event], one.loads.size());
      }
    return {[this, end](Trial &trial, const bool with_solid) { solve(trial, end, with_solid); },
            [this, end](const Trial &trial, const Omission &omission) {
              return compare(trial, end, omission);
            },
            extents, magnitude(material.shear_wavenumber(omega(end - 1))), frees_solid};
  }

  void
  ReadingModel::solve(Trial &trial, const Index end, const bool with_solid)
  {
    trial.responses.resize(std::max(end, trial.responses.size()));
    const Specimen nominal{trial.arcs, material, settings.problem};
    for (Index place = 0; place < end; ++place)
      {
        const Measurement &one = measurements[order[place]];
        complete(trial.responses[place], trial, nominal, with_solid,
                 2 * magnitude(material.shear_wavenumber(one.omega)) *
                   (trial.arcs.empty() ? 0 : longest_way(nominal, one)),
                 [&](const Specimen &specimen, const std::vector<Velocity> &velocities) {
                   return respond(one, specimen, velocities, incident[order[place]]);
                 });
      }
  }

  void
  ReadingModel::guess_scale(Trial &trial) const
  {
    const std::optional<Index> first = trial.nuisances.place(Nuisances::scale);
    double                     given = 0, found = 0;
    Complex                    overlap;
    for (Index place = 0; place < order.size(); ++place)
      {
        const Complex *model = trial.responses[place].values.data();
        for (const std::vector<Complex> &row : measurements[order[place]].values)
          for (const Complex value : row)
            if (const Complex own = *model++; is_measured(value))
              {
                given += std::norm(value);
                found += std::norm(own);
                overlap += value * std::conj(own);
              }
      }
    if (!first || given == 0 || found == 0)
      return;
    const Complex scale = std::polar(std::sqrt(given / found), std::arg(overlap));
    trial.nuisances.move(*first, scale.real() - 1);
    trial.nuisances.move(*first + 1, scale.imag());
    trial.nuisances.widen_for_scale();
  }

  void
  ReadingModel::add(const Trial    &trial,
                    const Index     place,
                    const Omission &omission,
                    RealMatrix     &products,
                    Comparison     &sum) const
  {
    const Measurement &one      = measurements[order[place]];
    const Response    &response = trial.responses[place];
    const Index        n_loads = one.values.size(), n_readings = one.values[0].size(),
                n_velocities = trial.velocities.size(), first = Channel::n_leading(trial);
    // In statics, the imaginary parts do not count.
    const double imaginary_weight = one.omega > 0 ? 1 : 0;
    const auto   dot              = [&](const Complex a, const Complex b) {
      return a.real() * b.real() + imaginary_weight * a.imag() * b.imag();
    };
    std::vector<Complex> own(first + n_own_columns + 1);
    RealMatrix           own_products(own.size(), own.size());
    Matrix              &values = sum.model.emplace_back(n_readings, n_loads);
    for (Index row = 0; row < values.size(); ++row)
      {
        const Index   load = row / n_readings, reading = row % n_readings;
        const Channel channel = channel_of(trial, one, load, reading);
        const Complex turn    = std::polar(1., one.omega * channel.delay),
                      factor  = channel.gain * channel.scale * turn,
                      given   = one.values[load][reading],
                      found = values(reading, load) = factor * response.values(row, 0);
        if (!is_measured(given) || omission.holds(Omission::place, reading, n_readings) ||
            omission.holds(one.array ? Omission::place : Omission::event, load, n_loads))
          continue;
        for (Index k = 0; k < n_velocities; ++k)
          own[k] = factor * response.derivatives(row, k);
        for (Index k = 0; k < response.solid_derivatives.n_columns(); ++k)
          own[n_velocities + k] = factor * response.solid_derivatives(row, k);
        own[first + by_gain]           = turn * response.values(row, 0);
        own[first + by_imaginary_gain] = imaginary_unit * own[first + by_gain];
        own[first + by_delay]          = imaginary_unit * one.omega * found;
        own.back()                     = found - given;
        for (Index j = 0; j < own.size(); ++j)
          for (Index i = 0; i < own.size(); ++i)
            own_products(i, j) = dot(own[i], own[j]);
        add_own_products(channel.contributions, own_products, products);

        const Complex scattered = given - factor * incident[order[place]][load][reading];
        sum.n_values += 1 + imaginary_weight;
        sum.data_squares += dot(scattered, scattered);
        sum.signal_squares += dot(found, found);
      }
    sum.report = worst_of({sum.report, response.report});
  }

  Comparison
  ReadingModel::compare(const Trial &trial, const Index end, const Omission &omission) const
  {
    const Index n = trial.velocities.size() + trial.nuisances.size();
    RealMatrix  products(n + 1, n + 1);
    Comparison  sum;
    for (Index place = 0; place < end; ++place)
      if (!omission.holds(Omission::frequency, place, end))
        add(trial, place, omission, products, sum);
    static_cast<Quadratic &>(sum) = to_quadratic(products);
    sum.model_error = ErrorBudget{settings.problem.tolerance}.for_derivatives().tolerance;
    if (omission.axis == Omission::none)
      sum.noise_level = noise_between_neighbours(measurements, tables(sum));
    return sum;
  }

  std::vector<ReadingTable>
  ReadingModel::tables(const Comparison &comparison) const
  {
    std::vector<ReadingTable> values(order.size());
    for (Index place = 0; place < comparison.model.size(); ++place)
      values[order[place]] = to_table(comparison.model[place]);
    return values;
  }
} // namespace arcwave::internal
