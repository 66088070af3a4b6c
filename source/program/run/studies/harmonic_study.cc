// Arcs in an unbounded solid, a half-plane or a plate, at given frequencies.

#include "program/run/report/records.h"
#include "program/run/report/views.h"
#include "program/run/studies/derivatives.h"
#include "program/run/studies/study.h"
#include "program/write/matlab.h"

#include <arcwave/fracture.h>
#include <arcwave/scattering_matrix.h>

namespace arcwave::app
{
  using namespace io;

  namespace
  {
    /// More loads at once would take memory and gain nothing.
    constexpr std::size_t loads_at_once = 512;

    template <typename Powers>
    std::vector<Json>
    describe_all(const std::vector<Powers> &powers, const std::vector<Solution> &solutions)
    {
      std::vector<Json> nodes;
      for (std::size_t k = 0; k < powers.size(); ++k)
        nodes.push_back(describe_cross_sections(powers[k], solutions[k].polarization() ==
                                                             Polarization::anti_plane));
      return nodes;
    }

    /// The work at one frequency.
    class Step
    {
    public:
      Step(const Problem &problem, const std::size_t step, const Team &team)
        : problem(problem)
        , team(team)
        , step(step)
        , omega(problem.omegas[step])
      {
        for (const LoadCase &load : problem.loads)
          if (load.applies_at(omega))
            loads.push_back(&load);
        for (std::size_t earlier = 0; earlier < step && first_number < problem.n_pictured;
             ++earlier)
          for (const LoadCase &load : problem.loads)
            first_number += load.applies_at(problem.omegas[earlier]) ? 1 : 0;
        for (const char *key : {"solutions", "statistics", "files", "scattering_matrices"})
          record[key] = std::string(key) == "files" ? Json::object() : Json::array();
        record.get_ref<Json::object_t &>().reserve(8);
        record["solutions"].get_ref<Json::array_t &>().resize(loads.size());
      }

      void
      solve(bool anti_plane);

      Json record;

    private:
      /// `places` are those of the solutions' loads in `loads`.
      void
      add_solutions(const std::vector<Solution> &solutions, const std::size_t *places);

      void
      add_matrix(const ScatteringMatrix &matrix);

      void
      add_compliance(const EffectiveCompliance &compliance);

      void
      add_array(const ArrayMatrices &matrices);

      const Problem                &problem;
      const Team                   &team;
      const std::size_t             step;
      const double                  omega;
      std::vector<const LoadCase *> loads;
      /// That of the first solution, as far as it matters for the pictures.
      std::size_t first_number = 0;
    };

    void
    Step::solve(const bool anti_plane)
    {
      std::vector<std::size_t> places;
      for (std::size_t k = 0; k < loads.size(); ++k)
        if (loads[k]->is_anti_plane() == anti_plane)
          places.push_back(k);
      const bool wants_matrix     = !anti_plane && omega > 0 && problem.n_matrix_angles > 0;
      const bool wants_compliance = !anti_plane && omega == 0 && problem.compliance_area;
      const bool wants_array      = !anti_plane && problem.array;
      if (places.empty() && !wants_matrix && !wants_compliance && !wants_array)
        return;

      auto settings             = make_settings(problem, anti_plane);
      settings.mpi_communicator = team.communicator;
      settings.progress         = team.progress;
      settings.probe_points     = to_points(problem.probes);
      ScatteringProblem scattering(problem.arcs, problem.material, omega, settings);
      // Bases that serve the three unit stresses serve most others as they are.
      std::optional<EffectiveCompliance> compliance;
      if (wants_compliance)
        compliance = effective_compliance(scattering, *problem.compliance_area);
      for (std::size_t begin = 0; begin < places.size(); begin += loads_at_once)
        {
          std::vector<Load> batch;
          for (std::size_t k = begin; k < std::min(begin + loads_at_once, places.size()); ++k)
            batch.push_back(make_load(*loads[places[k]]));
          const std::vector<Solution> solutions = scattering.solve(batch);
          if (team.is_leader)
            add_solutions(solutions, &places[begin]);
          if (!problem.derivatives)
            continue;
          team.progress("derivatives", 0);
          std::vector<const LoadCase *> cases;
          for (std::size_t k = 0; k < batch.size(); ++k)
            cases.push_back(loads[places[begin + k]]);
          std::vector<Json> derivatives =
            describe_derivatives(problem, scattering, cases, solutions);
          for (std::size_t k = 0; k < derivatives.size(); ++k)
            record["solutions"][places[begin + k]]["derivatives"] = std::move(derivatives[k]);
        }
      if (wants_matrix)
        add_matrix(scattering_matrix(scattering, problem.n_matrix_angles));
      if (compliance)
        add_compliance(*compliance);
      if (wants_array)
        add_array(array_matrices(scattering, *problem.array));
      if (wants_array && problem.derivatives)
        record["arrays"].back()["derivatives"] = describe_array_derivatives(problem, scattering);

      const ScatteringProblem::Statistics statistics = scattering.statistics();
      record["statistics"].push_back({{"omega", omega},
                                      {"unknowns", statistics.n_unknowns},
                                      {"operator_bytes", statistics.operator_bytes},
                                      {"preconditioner_bytes", statistics.preconditioner_bytes},
                                      {"nonzero_share", statistics.nonzero_share},
                                      {"seconds", statistics.seconds}});
    }

    void
    Step::add_solutions(const std::vector<Solution> &solutions, const std::size_t *places)
    {
      const bool                radiates = has_far_field(problem, omega);
      const std::vector<double> angles   = far_field_radians(problem);
      std::vector<Solution>     of_waves;
      for (std::size_t k = 0; k < solutions.size(); ++k)
        if (radiates && problem.cross_sections && loads[places[k]]->is_wave())
          of_waves.push_back(solutions[k]);
      const auto patterns = far_fields(radiates ? solutions : std::vector<Solution>(), angles);
      const std::vector<Json> sections = problem.surface ?
                                           describe_all(energy_balances(of_waves), of_waves) :
                                           describe_all(cross_sections(of_waves), of_waves);

      const std::vector<dealii::Point<2>> probes  = to_points(problem.probes);
      auto                                section = sections.begin();
      for (std::size_t k = 0; k < solutions.size(); ++k)
        {
          team.progress("results", static_cast<double>(k) / static_cast<double>(solutions.size()));
          const LoadCase &load = *loads[places[k]];
          Json           &node = record["solutions"][places[k]];
          node = describe_solution(problem, load, solutions[k], solutions[k].evaluate(probes));
          if (radiates)
            node["far_field"] =
              describe_far_field(problem.far_field_angles, patterns[k], load.is_anti_plane());
          if (!sections.empty() && load.is_wave())
            node["cross_sections"] = *section++;
          if (radiates && problem.surface && !load.is_anti_plane())
            node["rayleigh"] = describe_rayleigh_waves(solutions[k].rayleigh_waves(), load);
          if (first_number + places[k] < problem.n_pictured)
            add_views(problem, load, solutions[k], first_number + places[k], record["files"]);
        }
    }

    void
    Step::add_matrix(const ScatteringMatrix &matrix)
    {
      Json node{{"omega", omega}, {"angles", problem.n_matrix_angles}};
      node.update(describe_evidence(matrix));
      record["scattering_matrices"].push_back(node);
      for (const std::vector<Complex> &entries : matrix.entries)
        record["matrix_entries"].push_back(to_binary(entries));
      if (step < problem.n_pictured && team.is_leader)
        record["files"][concatenate("scattering_matrix-", step, ".png")] = to_binary(
          matrix_picture(concatenate(problem.title, ": scattering matrices at the frequency ",
                                     to_text(omega / (2 * pi), 6)),
                         problem.n_matrix_angles, matrix.entries));
    }

    void
    Step::add_compliance(const EffectiveCompliance &compliance)
    {
      const Solution &worst =
        *std::max_element(compliance.solutions.begin(), compliance.solutions.end(),
                          [](const Solution &a, const Solution &b) {
                            return a.error_estimate() < b.error_estimate();
                          });
      Json node{{"area", *problem.compliance_area},
                {"total", describe_compliance(compliance.total)},
                {"of_cracks", describe_compliance(compliance.of_cracks)}};
      node.update(describe_evidence(worst.error_estimate(), worst.converged(), worst.worst_arc(),
                                    worst.obstacle()));
      record["compliance"] = node;
    }

    void
    Step::add_array(const ArrayMatrices &matrices)
    {
      Json node{{"omega", omega}};
      node.update(describe_evidence(matrices));
      node["scattered"] = matrices.scattered;
      node["total"]     = matrices.total;
      record["arrays"].push_back(std::move(node));
    }

    class HarmonicStudy : public FrequencyStudy
    {
    public:
      using FrequencyStudy::FrequencyStudy;

      Json
      solve(const std::size_t index, const Team &team) const override
      {
        Step step(problem, index, team);
        for (const bool anti_plane : {false, true})
          step.solve(anti_plane);
        return std::move(step.record);
      }
    };
  } // namespace

  std::unique_ptr<Study>
  make_harmonic_study(const Problem &problem)
  {
    // Meets the limits of the highest frequency now, and not after all the others.
    if (problem.omegas.size() > 1)
      const ScatteringProblem highest(
        problem.arcs, problem.material,
        *std::max_element(problem.omegas.begin(), problem.omegas.end()),
        make_settings(problem, !problem.loads.empty() && problem.loads[0].is_anti_plane()));
    return std::make_unique<HarmonicStudy>(problem);
  }
} // namespace arcwave::app
