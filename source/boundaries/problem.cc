#include "boundaries/problem.h"

#include "base/errors.h"
#include "boundaries/layered/collar_plan.h"
#include "boundaries/layered/layered_boundary.h"
#include "solver/access.h"

namespace arcwave::internal
{
  Solver
  make_solver(const std::vector<Arc>                  &arcs,
              const Material                          &material,
              const double                             omega,
              const ScatteringProblem::AdditionalData &data,
              const std::optional<Period>             &period)
  {
    std::vector<ArcDefinition> definitions = Access::definitions(arcs);
    if (arcs.empty() && !data.surface)
      reject("there are no arcs");
    check_polarization(material, data.polarization);
    check_limits(definitions, material, omega, data.tolerance);

    const bool   may_meet = data.junctions.value_or(true);
    const Medium medium(material, omega, data.polarization, reference_length_for(definitions));
    std::shared_ptr<const LayeredBoundary> boundary;
    if (data.surface)
      {
        const LayeredMedium layers(medium, faces_of(data.surface), period);
        boundary = std::make_shared<const LayeredBoundary>(
          layers, plan_collars(definitions, layers, may_meet,
                               ErrorBudget{data.tolerance}.for_evaluation()));
      }
    auto domain = std::make_shared<const Domain>(
      std::make_shared<const Geometry>(std::move(definitions), may_meet, faces_of(data.surface)),
      medium, medium.is_static(), boundary);
    return {std::make_shared<const ProblemDefinition>(
              ProblemDefinition{arcs, material, std::move(domain), data.tolerance}),
            data};
  }
} // namespace arcwave::internal
