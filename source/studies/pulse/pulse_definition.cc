#include "studies/pulse/pulse_definition.h"

#include "base/common/batch_scheduler.h"
#include "base/parallel/threads.h"
#include "boundaries/layered/collars.h"
#include "boundaries/surface_loads.h"
#include "solver/access.h"
#include "solver/limits.h"
#include "studies/array/array.h"
#include "studies/pulse/damped_problem.h"

namespace arcwave::internal
{
  namespace
  {
    /// Returns `survey`, so that this comes before all that a PulseDefinition computes.
    PulseDefinition::Survey
    checked(PulseDefinition::Survey survey,
            const Material         &material,
            const double            end_time,
            const double            tolerance)
    {
      if (!survey.array && (survey.loads.empty() || survey.points.empty()))
        reject("a pulse needs at least one load and one point");
      if (!(std::abs(end_time) <= 1e30))
        reject("the end time must be finite and at most 1e30 in size, and is ", end_time);
      to_targets(survey.points);
      if (!(tolerance >= 1e-12 && tolerance <= 0.1))
        reject("the tolerance of a pulse must lie between 1e-12 and 0.1, and is ", tolerance);
      if (material.loss_factor() > 3)
        reject("the loss factor of a pulse is at most 3, and is ", material.loss_factor());
      return survey;
    }

    void
    append(const ArrayMatrices &matrices, const Complex factor, PulseProblem::Response &response)
    {
      for (Index sender = 0; sender < matrices.total.size(); ++sender)
        {
          for (const auto *part : {&matrices.scattered, &matrices.total})
            for (const std::vector<Complex> &received : *part)
              response.displacements.push_back(factor * received[sender]);
          response.error_estimates.push_back(matrices.error_estimate);
          response.worst_arcs.push_back(matrices.worst_arc);
        }
      response.obstacle = matrices.obstacle;
    }

    void
    append(const Solution                      &solution,
           const std::vector<dealii::Point<2>> &points,
           const Complex                        factor,
           const double                         accuracy,
           PulseProblem::Response              &response)
    {
      const bool in_plane = solution.polarization() == Polarization::in_plane;
      auto       field    = solution.displacements(points, FieldPart::scattered, accuracy);
      const auto incident = solution.displacements(points, FieldPart::incident, accuracy);
      for (const bool total : {false, true})
        for (Index p = 0; p < points.size(); ++p)
          {
            if (total)
              field[p] += incident[p];
            for (unsigned int axis = in_plane ? 0 : 2; axis < (in_plane ? 2 : 3); ++axis)
              response.displacements.push_back(factor * field[p][axis]);
          }
      response.error_estimates.push_back(solution.error_estimate() + accuracy);
      response.worst_arcs.push_back(solution.worst_arc());
      if (response.obstacle.empty())
        response.obstacle = solution.obstacle();
    }
  } // namespace

  PulseDefinition::PulseDefinition(std::vector<Arc>                         given_arcs,
                                   const Material                          &material,
                                   const Waveform                          &waveform,
                                   Survey                                   given_survey,
                                   const double                             end_time,
                                   const ScatteringProblem::AdditionalData &given_data)
    : arcs(std::move(given_arcs))
    , material(material)
    , survey(checked(std::move(given_survey), material, end_time, given_data.tolerance))
    , data(given_data)
    , begin(waveform.begin)
    , period(unheard_period(end_time - begin))
    , window(time_window(end_time - begin))
    , rule(waveform,
           window,
           data.tolerance,
           largest_frequency_angle(material),
           std::sin(std::atan(material.loss_factor()) / 2))
  {
    check_polarization(material, data.polarization);
    // Meets the limits of the highest frequency now, and not after all the others.
    const Solver          highest = solver_at(rule.nodes.back(), data.mpi_communicator);
    const Discretization &space   = *highest.discretization();
    const Domain         &domain  = space.domain();
    if (survey.array)
      array_elements(domain, *survey.array, 0, survey.array->n_elements);
    // Panels resolve the field beside them only where they are told that it will be read. Longer
    // waves may have collars where these have none.
    for (const Planar point : to_targets(survey.points))
      if ((space.n_elements() > space.n_networks() || domain.boundary) &&
          !is_in_air(domain.graph.faces, point) && !domain.hole_at(point) &&
          !Probes::corner_at(domain.graph, point))
        data.probe_points.push_back(to_point(point));
  }

  std::optional<Period>
  PulseDefinition::unheard_period(const double duration) const
  {
    Box box = Box::around(0, to_targets(survey.points));
    for (const Load &load : survey.loads)
      box.include(Access::definition(load)->place);
    return internal::unheard_period(arcs, material, data.surface, box, survey.array, duration);
  }

  FrequencyRule::Window
  PulseDefinition::time_window(const double end) const
  {
    // A plane or Rayleigh wave reaches the arcs and the points earlier or later than the origin.
    double first = survey.array ? 0 : infinity;
    for (const Load &load : survey.loads)
      {
        const LoadDefinition &own = *Access::definition(load);
        const Planar          direction =
          own.plane_wave ? std::polar(1., own.plane_wave->second) : own.rayleigh_sign;
        const double slowness =
          std::abs(!own.plane_wave ? own.rayleigh_sign * material.rayleigh_wavenumber(1) :
                   own.plane_wave->first == Wave::P ? material.pressure_wavenumber(1) :
                                                      material.shear_wavenumber(1));
        for (const dealii::Point<2> &point : survey.points)
          first = std::min(first, slowness * dot(direction, to_planar(point)));
        for (const Arc &arc : arcs)
          {
            const Disc disc = Access::definition(arc).disc();
            first = std::min(first, slowness * (dot(direction, disc.centre) - disc.radius));
          }
      }
    // Over the way from the origin, a wave of complex frequency must stay within range. A plate
    // bends like a beam as long as its period.
    return {first, end, std::abs(first) / 8,
            period ? std::pow(period->length / *data.surface->thickness, 3) : 0};
  }

  double
  PulseDefinition::tolerance_factor(const FrequencyRule::Node &node) const
  {
    // The tolerance of a node has a margin of 10 for errors that all add up, which those of
    // different meshes do not. It provides for an error that comes at once, and an echo has less
    // time to grow.
    constexpr double margin = 50;

    return margin * std::exp(node.omega.imag() *
                             std::min((survey.array ? shortest_echo(arcs, *data.surface) : 0) *
                                        material.pressure_wavenumber(1).real(),
                                      window.end));
  }

  const FrequencyRule::Node &
  PulseDefinition::node(const Index index) const
  {
    if (index >= rule.nodes.size())
      reject("the pulse has ", rule.nodes.size(), " frequencies, and none with the number ", index);
    return rule.nodes[index];
  }

  Solver
  PulseDefinition::solver_at(const FrequencyRule::Node &node, MPI_Comm communicator) const
  {
    auto settings             = data;
    settings.tolerance        = node.tolerance;
    settings.mpi_communicator = communicator;
    settings.progress         = nullptr;
    return damped_solver(arcs, material, node.omega, settings, period);
  }

  PulseProblem::Response
  PulseDefinition::solve(const FrequencyRule::Node &node, Solver &solver) const
  {
    const Complex          of_forces = force_factor(solver, material);
    PulseProblem::Response response;
    if (survey.array)
      append(solve_array(solver, *survey.array, tolerance_factor(node)), of_forces, response);
    for (const Solution &solution : solver.solve(survey.loads, Openings::unread))
      {
        const SolutionSet    &set  = Access::set(solution);
        const LoadDefinition &load = *set.loads[Access::column(solution)];
        if (set.excitations[Access::column(solution)].foreign)
          reject("a pulse takes plane waves, point forces and pressures, but no functions");
        append(solution, survey.points, load.plane_wave || load.rayleigh_sign != 0 ? 1 : of_forces,
               0.01 * node.tolerance, response);
      }
    return response;
  }

  PulseDefinition::Responses
  PulseDefinition::solving_ahead(Responses respond) const
  {
    // Ranks share each frequency, and so must take them one by one.
    common::BatchScheduler scheduler(
      Communicator(data.mpi_communicator).size() > 1 ? 1 : n_threads(), 1);
    return [this, respond = std::move(respond), scheduler,
            ready = std::map<Index, PulseProblem::Response>()](const Index index) mutable {
      const Index last = rule.nodes.size() - 1;
      if (data.progress)
        data.progress("frequencies", static_cast<double>(index) / static_cast<double>(last + 1));
      while (ready.count(index) == 0)
        {
          const Index n = scheduler.begin_round(), first = ready.count(last) == 0 ? last : index;
          std::vector<PulseProblem::Response> round(first == last ? 1 : std::min(n, last - first));
          parallel_for(round.size(), [&](const Index k) { round[k] = respond(first + k); });
          for (Index k = 0; k < round.size(); ++k)
            ready[first + k] = std::move(round[k]);
        }
      return PulseProblem::Response(std::move(ready.extract(index).mapped()));
    };
  }
} // namespace arcwave::internal
