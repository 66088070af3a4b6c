#include <arcwave/pulse.h>

#include "base/dense.h"
#include "base/errors.h"
#include "solver/access.h"
#include "solver/solver.h"
#include "studies/frequency_rule.h"
#include "studies/measured_signal.h"

namespace arcwave::internal
{
  struct PulseDefinition
  {
    std::vector<Arc>                  arcs;
    Material                          material;
    std::vector<Load>                 loads;
    std::vector<dealii::Point<2>>     points;
    ScatteringProblem::AdditionalData data;
    /// The time from which `window` and `rule` count.
    double                begin;
    FrequencyRule::Window window;
    FrequencyRule         rule;

    Index
    n_components() const
    {
      return data.polarization == Polarization::in_plane ? 2 : 1;
    }

    const FrequencyRule::Node &
    node(const Index index) const
    {
      if (index >= rule.nodes.size())
        reject("the pulse has ", rule.nodes.size(), " frequencies, and none with the number ",
               index);
      return rule.nodes[index];
    }

    /// In the response to one load.
    Index
    n_values() const
    {
      return 2 * points.size() * n_components();
    }

    /// A complex frequency gives the same wavenumbers as a real one in a solid with more loss.
    ScatteringProblem
    problem_at(const FrequencyRule::Node &node, MPI_Comm communicator) const
    {
      const double own = std::atan(material.loss_factor()), angle = own + 2 * std::arg(node.omega);
      auto         settings     = data;
      settings.tolerance        = node.tolerance;
      settings.mpi_communicator = communicator;
      settings.progress         = nullptr;
      const Material equivalent(material.lambda().real(), material.mu().real(), material.density(),
                                std::tan(angle));
      // Springs must keep their ratio to the moduli.
      std::vector<Arc> scaled = arcs;
      for (Arc &arc : scaled)
        if (!Access::definition(arc).stiffness.is_zero())
          {
            ArcDefinition compliant = Access::definition(arc);
            compliant.stiffness.normal *= equivalent.mu() / material.mu();
            compliant.stiffness.shear *= equivalent.mu() / material.mu();
            arc = Access::make_arc(std::move(compliant));
          }
      return {scaled, equivalent, std::abs(node.omega) * std::sqrt(std::cos(own) / std::cos(angle)),
              settings};
    }
  };
} // namespace arcwave::internal

namespace arcwave
{
  using namespace internal;

  namespace
  {
    /// The phase of the moduli at the largest loss factor that Material takes, which is 10.
    constexpr double largest_loss_angle = 1.47;

    /// A plane wave reaches the arcs and the points earlier or later than the origin.
    FrequencyRule::Window
    time_window(const std::vector<Arc>              &arcs,
                const Material                      &material,
                const std::vector<Load>             &loads,
                const std::vector<dealii::Point<2>> &points,
                const double                         end)
    {
      double first = infinity;
      for (const Load &load : loads)
        if (const auto &wave = Access::definition(load)->plane_wave)
          {
            const Planar direction = std::polar(1., wave->second);
            const double slowness =
              std::abs(wave->first == Wave::P ? material.pressure_wavenumber(1) :
                                                material.shear_wavenumber(1));
            for (const dealii::Point<2> &point : points)
              first = std::min(first, slowness * dot(direction, to_planar(point)));
            for (const Arc &arc : arcs)
              {
                const Disc disc = Access::definition(arc).disc();
                first = std::min(first, slowness * (dot(direction, disc.centre) - disc.radius));
              }
          }
        else
          first = std::min(first, 0.);
      // Over the way from the origin, a wave of complex frequency must stay within range.
      return {first, end, std::abs(first) / 8};
    }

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
            const double at_end = largest * std::exp(node.omega.imag() * definition.window.end);
            const double share  = responses[j].error_estimates[load] * at_end;
            if (share > worst_share)
              {
                worst_share = share;
                worst_arc   = responses[j].worst_arcs[load];
              }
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
            part->assign(definition.points.size(),
                         std::vector(c, std::vector<double>(sums.n_columns())));
            for (Index k = 0; k < definition.points.size() * c; ++k, ++row)
              for (Index i = 0; i < sums.n_columns(); ++i)
                {
                  (*part)[k / c][k % c][i] = sums(row, i).real();
                  size                     = std::max(size, std::abs(sums(row, i).real()));
                }
          }
        // A later arrival may be some times stronger than those within the traces.
        result.error_estimate = (error == 0 ? 0 : error / size) + 5 * definition.rule.aliasing;
        result.converged      = result.error_estimate <= definition.data.tolerance;
        result.worst_arc      = worst_arc;
        return result;
      }

    private:
      const PulseDefinition &definition;
      Index                  load;
      Matrix                 sums;
      double                 error = 0, to_come = 0, worst_share = 0;
      unsigned int           worst_arc = 0;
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
  {
    if (loads.empty() || points.empty())
      reject("a pulse needs at least one load and one point");
    if (!(std::abs(end_time) <= 1e30))
      reject("the end time must be finite and at most 1e30 in size, and is ", end_time);
    for (const dealii::Point<2> &point : points)
      if (!(std::abs(to_planar(point)) <= 1e31))
        reject("the point ", to_planar(point),
               " is not finite, or beyond the largest coordinate, 1e30");
    if (!(data.tolerance >= 1e-12 && data.tolerance <= 0.1))
      reject("the tolerance of a pulse must lie between 1e-12 and 0.1, and is ", data.tolerance);
    if (material.loss_factor() > 3)
      reject("the loss factor of a pulse is at most 3, and is ", material.loss_factor());

    const Waveform &waveform = *signal.waveform;
    const auto      window = time_window(arcs, material, loads, points, end_time - waveform.begin);
    const double    loss_angle = std::atan(material.loss_factor());
    const auto      made       = std::make_shared<PulseDefinition>(PulseDefinition{
      arcs, material, loads, points, data, waveform.begin, window,
      FrequencyRule(waveform, window, data.tolerance, (largest_loss_angle - loss_angle) / 2,
                               std::sin(loss_angle / 2))});

    // Meets the limits of the highest frequency now, and not after all the others.
    const ScatteringProblem highest =
      made->problem_at(made->rule.nodes.back(), data.mpi_communicator);
    // Panels resolve the field beside them only where they are told that it will be read.
    const Discretization &space = *Access::solver(highest).discretization();
    for (const dealii::Point<2> &point : points)
      if (space.n_elements() > space.n_networks() && !space.domain().hole_at(to_planar(point)) &&
          !Probes::corner_at(space.domain().graph, to_planar(point)))
        made->data.probe_points.push_back(point);
    definition = made;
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
    const FrequencyRule::Node &node = definition->node(index);
    const Index                c    = definition->n_components();

    Response response;
    for (const Solution &solution :
         definition->problem_at(node, communicator).solve(definition->loads))
      {
        const SolutionSet &set        = Access::set(solution);
        const Excitation  &excitation = set.excitations[Access::column(solution)];
        if (excitation.foreign)
          reject("a pulse takes plane waves, point forces and pressures, but no functions");
        // Forces move the equivalent solid less, in the ratio of the moduli.
        const Complex factor = set.loads[Access::column(solution)]->plane_wave ?
                                 1 :
                                 solution.material().mu() / definition->material.mu();
        const auto    scattered =
          solution.displacements(definition->points, FieldPart::scattered, 0.01 * node.tolerance);
        for (const bool total : {false, true})
          for (Index p = 0; p < scattered.size(); ++p)
            {
              const FieldValue incident =
                total && excitation.incident ?
                  excitation.incident(to_planar(definition->points[p]), 0) :
                  FieldValue{};
              for (Index k = 0; k < c; ++k)
                response.displacements.push_back(
                  factor * (scattered[p][c == 2 ? k : 2] + incident.displacement[k]));
            }
        response.error_estimates.push_back(solution.error_estimate() + 0.01 * node.tolerance);
        response.worst_arcs.push_back(solution.worst_arc());
      }
    return response;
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

    const Index            n_loads = definition->loads.size();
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
    return synthesize(
      [&](const unsigned int index) {
        if (definition->data.progress)
          definition->data.progress("frequencies", static_cast<double>(index) / n_frequencies());
        return solve_frequency(index, definition->data.mpi_communicator);
      },
      times);
  }
} // namespace arcwave
