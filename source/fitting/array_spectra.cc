#include "fitting/array_spectra.h"

#include "base/parallel.h"
#include "studies/array.h"
#include "studies/damped_problem.h"
#include "studies/linearization.h"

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

  void
  ArraySpectra::solve(const Trial &trial, const Index n)
  {
    const bool is_known = trial.parameters == parameters &&
                          responses[0].n_columns() == first_rate + trial.velocities.size();
    const Index first = is_known ? std::min(responses.size(), n) : 0;
    parameters.clear();
    responses.resize(n);
    assessments.resize(n);

    auto own             = data;
    own.polarization     = Polarization::in_plane;
    own.mpi_communicator = MPI_COMM_SELF;
    own.progress         = nullptr;
    const std::optional<Period> repeat =
      unheard_period(trial.arcs, material, data.surface, {}, record.array, period());
    const Communicator ranks(data.mpi_communicator);
    const Index        n_elements = record.array.n_elements;
    Monitor            monitor(data.progress);
    Monitor::Phase     phase(monitor, "frequencies of the fit", n - first);
    const auto         solve_one = [&](const Index frequency) {
      Matrix &result = responses[frequency] =
        Matrix(record.traces.size(), first_rate + trial.velocities.size());
      assessments[frequency] = {};
      if (!ranks.owns(frequency))
        return;
      Solver        solver = damped_solver(trial.arcs, material, omega(frequency), own, repeat);
      Linearization model(solver, record.array, trial.velocities,
                                  Linearization::Check::values_only);
      const std::vector<Complex> unscattered = direct_waves(solver.definition(), record.array);
      const Matrix               rates       = model.rates();
      const Complex              factor      = force_factor(solver, material);
      for (Index trace = 0; trace < result.n_rows(); ++trace)
        {
          const Index i = record.traces[trace].receiver, j = record.traces[trace].sender;
          result(trace, direct)    = factor * unscattered[std::max(i, j) - std::min(i, j)];
          result(trace, scattered) = factor * model.values()(i, j);
          for (Index k = 0; k < trial.velocities.size(); ++k)
            result(trace, first_rate + k) = factor * rates(i, k * n_elements + j);
        }
      assessments[frequency] = model.assessment;
    };
    // The highest come first: they take longest, and are the first to meet a limit.
    ranks.together([&] {
      parallel_for(n - first, [&](const Index k) {
        solve_one(n - 1 - k);
        phase.advance();
      });
    });
    for (Index frequency = first; frequency < n; ++frequency)
      {
        ranks.sum(responses[frequency]);
        ranks.broadcast(&assessments[frequency], sizeof(Assessment), ranks.owner(frequency));
      }
    parameters = trial.parameters;
  }

  Assessment
  ArraySpectra::assessment(const Index n) const
  {
    return worst_of({assessments.data(), assessments.data() + n});
  }
} // namespace arcwave::internal
