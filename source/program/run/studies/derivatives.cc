#include "program/run/studies/derivatives.h"

#include "program/run/report/records.h"

#include <arcwave/fracture.h>
#include <arcwave/shape_jacobian.h>

namespace arcwave::app
{
  using namespace io;

  namespace
  {
    /// What a solution reports, in the library's types.
    struct Results
    {
      Results(const Problem &problem, const Solution &solution)
        : anti_plane(solution.polarization() == Polarization::anti_plane)
        , radiates(has_far_field(problem, solution.omega()))
        , pattern(radiates ? problem.far_field_angles.size() : 0)
        , samples(problem.probes.size())
        , tips(solution.tips())
      {
        if (radiates && problem.surface && !anti_plane)
          waves.emplace();
      }

      /// Calls visit(reading, number) for each of them.
      void
      for_each(const Problem &problem, const std::function<void(const Reading &, Complex &)> &visit)
      {
        const std::vector<double> angles = far_field_radians(problem);
        for (std::size_t k = 0; k < pattern.size(); ++k)
          for (const auto &[wave, amplitude] : {std::pair(Wave::P, &FarField::P),
                                                {Wave::S, &FarField::S},
                                                {Wave::SH, &FarField::SH}})
            if ((wave == Wave::SH) == anti_plane)
              visit(Reading::far_field(wave, angles[k]), pattern[k].*amplitude);
        if (waves)
          {
            visit(Reading::rayleigh_wave(pi), waves->left);
            visit(Reading::rayleigh_wave(0), waves->right);
          }
        const unsigned int first = anti_plane ? 2 : 0, end = anti_plane ? 3 : 2;
        for (std::size_t k = 0; k < samples.size(); ++k)
          for (unsigned int j = first; j < end; ++j)
            {
              const dealii::Point<2> point(problem.probes[k][0], problem.probes[k][1]);
              visit(Reading::displacement(point, j), samples[k].displacement[j]);
              for (unsigned int i = 0; i <= std::min(j, 1U); ++i)
                visit(Reading::stress(point, i, j), samples[k].stress[i][j]);
            }
        for (CrackTip &tip : tips)
          for (unsigned int j = first; j < end; ++j)
            visit(Reading::intensity_factor(tip.arc, tip.t, j + 1),
                  *std::array{&tip.K_I, &tip.K_II, &tip.K_III}[j]);
      }

      bool                         anti_plane, radiates;
      std::vector<FarField>        pattern;
      std::optional<RayleighWaves> waves;
      std::vector<FieldSample>     samples;
      std::vector<CrackTip>        tips;
    };

    /// The energy release rate is a sum of multiples of the squares of the three factors.
    double
    release_rate_change(const CrackTip &tip, const CrackTip &derivative, const Material &material)
    {
      double sum = 0;
      for (Complex CrackTip::*mode : {&CrackTip::K_I, &CrackTip::K_II, &CrackTip::K_III})
        {
          CrackTip unit{};
          unit.*mode = 1;
          sum += 2 * energy_release_rate(unit, material) *
                 (std::conj(tip.*mode) * derivative.*mode).real();
        }
      return sum;
    }

    Json
    describe(const Problem  &problem,
             const LoadCase &load,
             const Solution &solution,
             const Results  &derivatives)
    {
      Json node{{"probes", Json::array()}, {"tips", Json::array()}};
      for (std::size_t k = 0; k < derivatives.samples.size(); ++k)
        node["probes"].push_back(
          describe_probe(problem.probes[k], derivatives.samples[k], derivatives.anti_plane));
      const std::vector<CrackTip> tips = solution.tips();
      for (std::size_t k = 0; k < tips.size(); ++k)
        if (Json &tip = node["tips"].emplace_back(
              describe_tip(derivatives.tips[k], solution, derivatives.anti_plane));
            tip.contains("G"))
          tip["G"] = release_rate_change(tips[k], derivatives.tips[k], solution.material());
      if (derivatives.radiates)
        node["far_field"] =
          describe_far_field(problem.far_field_angles, derivatives.pattern, derivatives.anti_plane);
      if (derivatives.waves)
        node["rayleigh"] = describe_rayleigh_waves(*derivatives.waves, load, 0);
      return node;
    }

    template <typename... Arguments>
    ShapeJacobian
    jacobian_of(const Problem     &problem,
                ScatteringProblem &scattering,
                const Arguments &...arguments)
    {
      std::optional<ShapeJacobian> jacobian;
      problem.derivatives->run(
        [&] { jacobian.emplace(scattering, arguments..., problem.velocities); });
      return std::move(*jacobian);
    }

    Json
    evidence_of(const ShapeJacobian &jacobian)
    {
      return describe_evidence(jacobian.error_estimate(), jacobian.converged(),
                               jacobian.worst_arc(), jacobian.obstacle());
    }
  } // namespace

  std::vector<Json>
  describe_derivatives(const Problem                       &problem,
                       ScatteringProblem                   &scattering,
                       const std::vector<const LoadCase *> &loads,
                       const std::vector<Solution>         &solutions)
  {
    Results                derivatives(problem, solutions[0]);
    std::vector<Reading>   readings;
    std::vector<Complex *> places;
    derivatives.for_each(problem, [&](const Reading &reading, Complex &place) {
      readings.push_back(reading);
      places.push_back(&place);
    });
    std::vector<Load> made;
    made.reserve(loads.size());
    for (const LoadCase *load : loads)
      made.push_back(make_load(*load));

    const ShapeJacobian             jacobian = jacobian_of(problem, scattering, made, readings);
    const std::vector<ReadingTable> columns  = jacobian.derivatives();
    std::vector<Json>               nodes(loads.size());
    for (std::size_t load = 0; load < loads.size(); ++load)
      for (std::size_t k = 0; k < columns.size(); ++k)
        {
          for (std::size_t j = 0; j < places.size(); ++j)
            *places[j] = columns[k][load][j];
          Json node = evidence_of(jacobian);
          node.update(describe(problem, *loads[load], solutions[load], derivatives));
          nodes[load][problem.derivatives->names[k]] = std::move(node);
        }
    return nodes;
  }

  Json
  describe_array_derivatives(const Problem &problem, ScatteringProblem &scattering)
  {
    const ShapeJacobian             jacobian = jacobian_of(problem, scattering, *problem.array);
    const std::vector<ReadingTable> columns  = jacobian.derivatives();
    Json                            nodes;
    for (std::size_t k = 0; k < columns.size(); ++k)
      {
        Json &node = nodes[problem.derivatives->names[k]] = evidence_of(jacobian);
        node["scattered"]                                 = columns[k];
        node["total"]                                     = columns[k];
      }
    return nodes;
  }
} // namespace arcwave::app
