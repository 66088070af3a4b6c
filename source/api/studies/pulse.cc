#include <arcwave/pulse.h>

#include "base/dense/blas.h"
#include "base/errors.h"
#include "preprocess/signals/measured_signal.h"
#include "solver/solver.h"
#include "studies/pulse/pulse_definition.h"

namespace arcwave
{
  using namespace internal;

  namespace
  {
    /// The sum over the frequencies for one load, with its error.
    class Synthesis
    {
    public:
      Synthesis(const PulseDefinition &definition, const Index load, const Index n_times)
        : definition(definition)
        , load(load)
        , sums(definition.n_values(), n_times)
      {}

      /// Row j of `phases` belongs to responses[j], and so to node first + j.
      void
      add(const Index                                first,
          const std::vector<PulseProblem::Response> &responses,
          const Matrix                              &phases)
      {
        Matrix terms(sums.n_rows(), responses.size());
        for (Index j = 0; j < responses.size(); ++j)
          {
            const FrequencyRule::Node &node    = definition.rule.nodes[first + j];
            double                     largest = 0;
            for (Index k = 0; k < terms.n_rows(); ++k)
              {
                terms(k, j) = node.weight * responses[j].displacements[load * terms.n_rows() + k];
                largest     = std::max(largest, magnitude(terms(k, j)));
              }
            const double response = largest / magnitude(node.weight);
            strength += node.strength * response;
            falsified += node.falsified * response;
            const double at_end = largest * std::exp(node.omega.imag() * definition.window.end);
            const double share  = responses[j].error_estimates[load] * at_end;
            if (share > worst_share)
              {
                worst_share = share;
                worst_arc   = responses[j].worst_arcs[load];
              }
            if (obstacle.empty())
              obstacle = responses[j].obstacle;
            error += share + node.neglected * at_end;
            to_come += largest * std::exp(node.omega.imag() * definition.window.first_arrival);
          }
        multiply(1, terms, Op::none, phases, Op::none, 1, sums);
      }

      PulseProblem::Traces
      traces() const
      {
        const Index          c = definition.n_components();
        PulseProblem::Traces result;
        // The sum over the spectrum bounds the pulse from above, and traces may end before it.
        double size = 0.1 * to_come;
        Index  row  = 0;
        for (auto *part : {&result.scattered, &result.displacements})
          {
            part->assign(definition.n_points(),
                         std::vector(c, std::vector<double>(sums.n_columns())));
            for (Index k = 0; k < definition.n_points() * c; ++k, ++row)
              for (Index i = 0; i < sums.n_columns(); ++i)
                {
                  (*part)[k / c][k % c][i] = sums(row, i).real();
                  size                     = std::max(size, std::abs(sums(row, i).real()));
                }
          }
        // A later arrival may be some times stronger than those within the traces.
        result.error_estimate =
          (error == 0 ? 0 : error / size) +
          5 * (definition.rule.aliasing + (falsified == 0 ? 0 : falsified / strength));
        result.converged              = result.error_estimate <= definition.data.tolerance;
        result.worst_arc              = worst_arc;
        result.obstacle               = result.converged ? "" : obstacle;
        result.reference_displacement = size;
        return result;
      }

    private:
      const PulseDefinition &definition;
      Index                  load;
      Matrix                 sums;
      double                 error = 0, to_come = 0, worst_share = 0, strength = 0, falsified = 0;
      unsigned int           worst_arc = 0;
      std::string            obstacle;
    };
  } // namespace

  Signal::Signal(Waveform waveform)
    : waveform(std::make_shared<const Waveform>(std::move(waveform)))
  {}

  Signal
  Signal::ricker(const double frequency, const double delay)
  {
    return Signal(ricker_wavelet(frequency, delay));
  }

  Signal
  Signal::tone_burst(const double frequency, const double n_cycles, const double delay)
  {
    return Signal(gaussian_burst(frequency, n_cycles, delay));
  }

  Signal
  Signal::sampled(const double start, const double step, const std::vector<double> &values)
  {
    return Signal(interpolated_samples(start, step, values));
  }

  Signal
  Signal::measured(const double                start,
                   const double                step,
                   const std::vector<double>  &values,
                   const std::optional<double> highest_frequency,
                   SignalCleaning *const       cleaning)
  {
    SignalCleaning unread;
    return Signal(cleaned_samples(start, step, values, highest_frequency,
                                  cleaning != nullptr ? *cleaning : unread));
  }

  double
  Signal::value(const double time) const
  {
    if (!std::isfinite(time))
      reject("the time of a signal must be finite, and is ", time);
    return waveform->value(time);
  }

  std::complex<double>
  Signal::spectrum(const std::complex<double> omega) const
  {
    return std::exp(imaginary_unit * omega * waveform->begin) * waveform->spectrum(omega);
  }

  PulseProblem::PulseProblem(const std::vector<Arc>                  &arcs,
                             const Material                          &material,
                             const Signal                            &signal,
                             const std::vector<Load>                 &loads,
                             const std::vector<dealii::Point<2>>     &points,
                             const double                             end_time,
                             const ScatteringProblem::AdditionalData &data)
    : definition(std::make_shared<const PulseDefinition>(arcs,
                                                         material,
                                                         *signal.waveform,
                                                         PulseDefinition::Survey{loads, points, {}},
                                                         end_time,
                                                         data))
  {}

  PulseProblem::PulseProblem(const std::vector<Arc>                  &arcs,
                             const Material                          &material,
                             const Signal                            &signal,
                             const TransducerArray                   &array,
                             const double                             end_time,
                             const ScatteringProblem::AdditionalData &data)
    : definition(std::make_shared<const PulseDefinition>(
        arcs, material, *signal.waveform, PulseDefinition::Survey{{}, {}, array}, end_time, data))
  {}

  double
  PulseProblem::earliest_time() const
  {
    return definition->begin + definition->window.first_arrival;
  }

  unsigned int
  PulseProblem::n_frequencies() const
  {
    return definition->rule.nodes.size();
  }

  std::complex<double>
  PulseProblem::frequency(const unsigned int index) const
  {
    return definition->node(index).omega;
  }

  PulseProblem::Response
  PulseProblem::solve_frequency(const unsigned int index, MPI_Comm communicator) const
  {
    Solver solver = definition->solver_at(definition->node(index), communicator);
    return definition->solve(definition->node(index), solver);
  }

  std::vector<PulseProblem::Traces>
  PulseProblem::synthesize(const std::function<Response(unsigned int)> &response,
                           const std::vector<double>                   &times) const
  {
    const double end = definition->begin + definition->window.end;
    for (const double time : times)
      if (!(time >= -1e30 &&
            time <= end + 1e-9 * (std::abs(end) + std::abs(definition->window.end))))
        reject("the time ", time, " is not finite, or after the end time, ", end);

    const Index            n_loads = definition->n_loads();
    std::vector<Synthesis> sums;
    sums.reserve(n_loads);
    for (Index load = 0; load < n_loads; ++load)
      sums.emplace_back(*definition, load, times.size());

    constexpr Index batch = 16;
    for (Index first = 0; first < n_frequencies(); first += batch)
      {
        std::vector<Response> responses(std::min<Index>(batch, n_frequencies() - first));
        Matrix                phases(responses.size(), times.size());
        for (Index j = 0; j < responses.size(); ++j)
          {
            responses[j] = response(first + j);
            if (responses[j].displacements.size() != n_loads * definition->n_values() ||
                responses[j].error_estimates.size() != n_loads ||
                responses[j].worst_arcs.size() != n_loads)
              reject("response ", first + j, " does not belong to this pulse");
            for (Index i = 0; i < times.size(); ++i)
              phases(j, i) = std::exp(-imaginary_unit * definition->rule.nodes[first + j].omega *
                                      (times[i] - definition->begin));
          }
        for (Synthesis &sum : sums)
          sum.add(first, responses, phases);
      }

    std::vector<Traces> result(n_loads);
    std::transform(sums.begin(), sums.end(), result.begin(), std::mem_fn(&Synthesis::traces));
    return result;
  }

  std::vector<PulseProblem::Traces>
  PulseProblem::solve(const std::vector<double> &times) const
  {
    return synthesize(definition->solving_ahead([&](const unsigned int index) {
      return solve_frequency(index, definition->data.mpi_communicator);
    }),
                      times);
  }
} // namespace arcwave
