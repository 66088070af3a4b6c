// Arcs in a finite element body, at given frequencies.

#include <deal.II/grid/grid_tools.h>

#include "program/run/report/records.h"
#include "program/run/report/views.h"
#include "program/run/studies/body_mesh.h"
#include "program/run/studies/elastic_model.h"
#include "program/run/studies/study.h"

namespace arcwave::app
{
  using namespace io;

  namespace
  {
    /// Rejects a value that is not finite.
    template <typename Number>
    std::array<Number, 2>
    evaluate(const BodyRequest::Condition &condition, const std::initializer_list<double> arguments)
    {
      std::array<Number, 2> result{};
      for (const std::size_t k : {0, 1})
        {
          const double value = condition.components[k] ? (*condition.components[k])(arguments) : 0;
          if (!std::isfinite(value))
            reject(condition.entry.name, ": ", excerpt(condition.entry.value), " is not finite at ",
                   point_text(arguments.begin()[0], arguments.begin()[1]));
          result[k] = value;
        }
      return result;
    }

    template <typename Number>
    std::shared_ptr<const dealii::Function<2, Number>>
    to_function(const std::optional<BodyRequest::Condition> &load, const unsigned int n_components)
    {
      struct Formulas : dealii::Function<2, Number>
      {
        Formulas(const BodyRequest::Condition &load, const unsigned int n_components)
          : dealii::Function<2, Number>(n_components)
          , load(load)
        {}

        Number
        value(const dealii::Point<2> &point, const unsigned int component) const override
        {
          return evaluate<Number>(load, {point[0], point[1]})[component];
        }

        const BodyRequest::Condition &load;
      };

      return load ? std::make_shared<const Formulas>(*load, n_components) : nullptr;
    }

    /// The arcs with a tip that would leave the body if it went on a little.
    std::vector<unsigned int>
    ligaments(const BodySolution &solution, const std::vector<Arc> &arcs)
    {
      // Of the arc's length. A wider gap is no slip.
      constexpr double widest = 0.01;

      const std::vector<CrackTip>   tips = solution.tips();
      std::vector<dealii::Point<2>> ahead;
      for (const CrackTip &tip : tips)
        {
          const auto normal = arcs[tip.arc].normal(tip.t);
          ahead.push_back(tip.point + widest * tip.t * arcs[tip.arc].length() *
                                        dealii::Point<2>(-normal[1], normal[0]));
        }
      const std::vector<bool>   inside = solution.contains(ahead);
      std::vector<unsigned int> result;
      for (std::size_t k = 0; k < tips.size(); ++k)
        if (!inside[k] && (result.empty() || result.back() != tips[k].arc))
          result.push_back(tips[k].arc);
      return result;
    }

    class BodyStudy : public FrequencyStudy
    {
    public:
      explicit BodyStudy(const Problem &problem)
        : FrequencyStudy(problem)
      {
        make_mesh(*problem.body,
                  std::any_of(problem.omegas.begin(), problem.omegas.end(),
                              [&](const double omega) { return is_complex(omega); }),
                  mesh);
      }

      Json
      solve(std::size_t step, const Team &team) const override;

    private:
      bool
      is_complex(const double omega) const
      {
        return omega > 0 && problem.material.loss_factor() > 0;
      }

      template <typename Number>
      BodySolution
      solve_with(double omega, const Team &team) const;

      std::string
      draw(const BodySolution &solution, double omega) const;

      dealii::Triangulation<2> mesh;
    };

    template <typename Number>
    BodySolution
    BodyStudy::solve_with(const double omega, const Team &team) const
    {
      ElasticModel<Number> model(problem.body->element_degree, problem.material, omega);
      model.mesh.copy_triangulation(mesh);
      for (const BodyRequest::Condition &condition : problem.body->tractions)
        model.tractions[condition.boundary_id] = [&](const auto &point, const auto &normal) {
          return evaluate<Number>(condition, {point[0], point[1], normal[0], normal[1]});
        };
      for (const BodyRequest::Condition &condition : problem.body->displacements)
        model.supports[condition.boundary_id] = {
          [&](const auto &point) {
            return evaluate<Number>(condition, {point[0], point[1]});
          },
          {{condition.components[0].has_value(), condition.components[1].has_value()}}};
      model.has_rough_tractions = true;
      model.inner_loads         = {to_function<Number>(problem.body->volume_force, 2),
                                   to_function<Number>(problem.body->thermal_strain, 1),
                                   problem.body->face_pressure};

      team.progress("the body's matrix", 0);
      model.assemble();
      team.progress("the body's factors", 0.3);
      const Body<Number> body = model.body();
      team.progress("coupling", 0.7);
      return body.solve(problem.arcs, model.rhs, make_settings(problem, false), model.inner_loads);
    }

    std::string
    BodyStudy::draw(const BodySolution &solution, const double omega) const
    {
      Grid grid = *problem.grid;
      if (problem.has_automatic_window)
        {
          const auto [lower, upper] =
            dealii::GridTools::compute_bounding_box(mesh).get_boundary_points();
          const double margin = 0.03 * lower.distance(upper);
          grid                = {
                           {{lower[0] - margin, lower[1] - margin}}, {{upper[0] + margin, upper[1] + margin}}, {}};
          grid.divide(problem.resolution);
        }
      const std::vector<dealii::Point<2>> points = grid_points(grid);
      const std::vector<bool>             inside = solution.contains(points);
      std::vector<dealii::Point<2>>       inner;
      for (std::size_t k = 0; k < points.size(); ++k)
        if (inside[k])
          inner.push_back(points[k]);
      const std::vector<FieldSample> values = solution.evaluate(inner);

      FieldSample blank;
      blank.displacement[0] = blank.displacement[1] = blank.displacement[2] = blank.stress[0][0] =
        std::nan("");
      std::vector<FieldSample> samples(points.size(), blank);
      for (std::size_t k = 0, next = 0; k < points.size(); ++k)
        if (inside[k])
          samples[k] = values[next++];
      return draw_field(problem, picture_title(problem, problem.loads[0], omega), omega, grid,
                        samples);
    }

    Json
    BodyStudy::solve(const std::size_t step, const Team &team) const
    {
      if (!team.is_leader)
        return {};
      const double       omega = problem.omegas[step];
      const BodySolution solution =
        is_complex(omega) ? solve_with<Complex>(omega, team) : solve_with<double>(omega, team);

      const std::vector<dealii::Point<2>> probes = to_points(problem.probes);
      const Solution                     &arcs   = solution.arc_part();
      Json node = describe_solution(problem, problem.loads[0], arcs, solution.evaluate(probes));
      node.update(
        describe_evidence(solution.error_estimate(probes), solution.converged(), arcs.worst_arc()));
      node["mesh_error_estimate"] = solution.mesh_error_estimate(probes);
      node["iterations"]          = solution.n_iterations();
      if (const std::vector<unsigned int> near = ligaments(solution, problem.arcs); !near.empty())
        node["ligaments"] = near;

      Json record{{"solutions", Json::array({node})}};
      if (step < problem.n_pictured)
        {
          std::ostringstream vtu;
          // Running out of memory would otherwise cut the file short in silence.
          vtu.exceptions(std::ios::badbit);
          solution.write_vtu(vtu);
          record["files"][concatenate("body-", step, ".vtu")] = to_binary(vtu.str());
          if (problem.grid)
            record["files"][concatenate("field-", step, ".png")] = to_binary(draw(solution, omega));
        }
      return record;
    }
  } // namespace

  std::unique_ptr<Study>
  make_body_study(const Problem &problem)
  {
    return std::make_unique<BodyStudy>(problem);
  }
} // namespace arcwave::app
