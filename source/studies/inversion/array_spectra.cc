#include "studies/inversion/array_spectra.h"

#include "base/parallel/threads.h"
#include "studies/array/array.h"
#include "studies/derivative/linearization.h"
#include "studies/pulse/damped_problem.h"

namespace arcwave::internal
{
  namespace
  {
    /// The source is free outside the band of the data. Within so many steps on each side, it can
    /// fade so smoothly that its next copy, which is far stronger, stays out of the gate. That
    /// takes a period which exceeds the end of the gate by this factor.
    constexpr double margin_steps = 10, period_ratio = 1.6;
    /// Below the band, half as many must do if the steps reach 0.
    constexpr double least_margin_steps = 4;

    constexpr double copy_ratio = 3e-3;

    double
    damping_in_steps()
    {
      return -std::log(copy_ratio) / (2 * pi);
    }

    /// The number of the lowest step that the solver takes.
    double
    lowest_step(const Material &material)
    {
      return std::floor(damping_in_steps() / std::tan(largest_frequency_angle(material))) + 1;
    }
  } // namespace

  double
  ArraySpectra::lowest_frequency(const Material &material, const double end_time)
  {
    return (lowest_step(material) + least_margin_steps) / (period_ratio * end_time);
  }

  ArraySpectra::ArraySpectra(const ArrayRecord                       &record,
                             const Material                          &material,
                             const ScatteringProblem::AdditionalData &data,
                             const double                             end_time,
                             const double                             lowest)
    : record(record)
    , material(material)
    , data(data)
    , end_time(end_time)
    , first_step(std::max(std::floor(lowest * period() - margin_steps), lowest_step(material)))
  {}

  double
  ArraySpectra::wrap()
  {
    return copy_ratio;
  }

  double
  ArraySpectra::period() const
  {
    return period_ratio * end_time;
  }

  Index
  ArraySpectra::size_for(const double highest) const
  {
    return static_cast<Index>(std::ceil(highest * period() + margin_steps - first_step)) + 1;
  }

  Complex
  ArraySpectra::omega(const Index frequency) const
  {
    return 2 * pi / period() *
           Complex(first_step + static_cast<double>(frequency), damping_in_steps());
  }

  Response
  ArraySpectra::respond(const Index                  frequency,
                        const Specimen              &specimen,
                        const std::vector<Velocity> &velocities) const
  {
    const TransducerArray &array  = record.array;
    Solver                 solver = damped_solver(
                      specimen.arcs, specimen.material, omega(frequency), specimen.data,
                      unheard_period(specimen.arcs, specimen.material, specimen.data.surface, {}, array, period()));
    Linearization              model(solver, array, velocities, Linearization::Check::values_only);
    const std::vector<Complex> unscattered = direct_waves(solver.definition(), array);
    const Matrix               derivatives = model.derivatives();
    const Complex              factor      = force_factor(solver, specimen.material);
    const Index                n_traces    = record.traces.size();
    Response result{{n_traces, n_parts}, {n_traces, velocities.size()}, {}, model.report};
    for (Index trace = 0; trace < n_traces; ++trace)
      {
        const Index i = record.traces[trace].receiver, j = record.traces[trace].sender;
        result.values(trace, direct)    = factor * unscattered[std::max(i, j) - std::min(i, j)];
        result.values(trace, scattered) = factor * model.values()(i, j);
        for (Index k = 0; k < velocities.size(); ++k)
          result.derivatives(trace, k) = factor * derivatives(i, k * array.n_elements + j);
      }
    return result;
  }

  void
  ArraySpectra::solve(Trial &trial, const Index n, const bool with_solid) const
  {
    const Index n_velocities = trial.velocities.size(),
                n_solid      = with_solid ? n_parts * trial.nuisances.n_of_solid : 0;
    trial.responses.resize(std::max(n, trial.responses.size()));
    // The highest come first: they take longest, and are the first to meet a limit.
    std::vector<Index> lacking;
    for (Index frequency = n; frequency-- > 0;)
      if (const Response &own = trial.responses[frequency];
          own.derivatives.n_columns() < n_velocities || own.solid_derivatives.n_columns() < n_solid)
        lacking.push_back(frequency);
    if (lacking.empty())
      return;

    Specimen nominal{trial.arcs, material, data};
    nominal.data.polarization     = Polarization::in_plane;
    nominal.data.mpi_communicator = MPI_COMM_SELF;
    nominal.data.progress         = nullptr;
    const Communicator ranks(data.mpi_communicator);
    Monitor            monitor(data.progress);
    Monitor::Phase     phase(monitor, "frequencies of the fit", lacking.size());
    ranks.together([&] {
      parallel_for(lacking.size(), [&](const Index k) {
        const Index frequency = lacking[k];
        if (ranks.owns(frequency))
          complete(trial.responses[frequency], trial, nominal, with_solid,
                   omega(frequency).real() * end_time,
                   [&](const Specimen &specimen, const std::vector<Velocity> &velocities) {
                     return respond(frequency, specimen, velocities);
                   });
        phase.advance();
      });
    });
    for (const Index frequency : lacking)
      {
        Response &own = trial.responses[frequency];
        for (Matrix *part : {&own.values, &own.derivatives, &own.solid_derivatives})
          ranks.broadcast(*part, ranks.owner(frequency));
        ranks.broadcast(&own.report, sizeof(ErrorReport), ranks.owner(frequency));
      }
  }
} // namespace arcwave::internal
