#include "studies/pulse/damped_problem.h"

#include "boundaries/layered/collars.h"
#include "boundaries/surface_loads.h"
#include "solver/access.h"

namespace arcwave::internal
{
  double
  largest_frequency_angle(const Material &material)
  {
    // The phase of the moduli at the largest loss factor that Material takes, which is 10.
    constexpr double largest_loss_angle = 1.47;
    return (largest_loss_angle - std::atan(material.loss_factor())) / 2;
  }

  Solver
  damped_solver(std::vector<Arc>                         arcs,
                const Material                          &material,
                const Complex                            omega,
                const ScatteringProblem::AdditionalData &data,
                const std::optional<Period>             &period)
  {
    const double   own = std::atan(material.loss_factor()), angle = own + 2 * std::arg(omega);
    const Material equivalent(material.lambda().real(), material.mu().real(), material.density(),
                              std::tan(angle));
    // Springs must keep their ratio to the moduli.
    for (Arc &arc : arcs)
      if (!Access::definition(arc).condition.stiffness.is_zero())
        {
          ArcDefinition compliant = Access::definition(arc);
          compliant.condition.stiffness.normal *= equivalent.mu() / material.mu();
          compliant.condition.stiffness.shear *= equivalent.mu() / material.mu();
          arc = Access::make_arc(std::move(compliant));
        }
    return make_solver(arcs, equivalent,
                       std::abs(omega) * std::sqrt(std::cos(own) / std::cos(angle)), data, period);
  }

  Complex
  force_factor(const Solver &solver, const Material &material)
  {
    return solver.definition().material.mu() / material.mu();
  }

  double
  shortest_echo(const std::vector<Arc> &arcs, const Surface &surface)
  {
    if (arcs.empty())
      return 0;
    const Box box = box_in_solid(Access::definitions(arcs), faces_of(surface));
    return 2 * std::max(surface.level - box.high.imag(), 0.);
  }

  std::optional<Period>
  unheard_period(const std::vector<Arc>               &arcs,
                 const Material                       &material,
                 const std::optional<Surface>         &surface,
                 Box                                   box,
                 const std::optional<TransducerArray> &array,
                 const double                          duration)
  {
    // Loss without dispersion lets a little of a pulse come early. Collars must not reach a copy.
    constexpr double margin_with_loss = 2, least_thicknesses = 1.5;

    const FreeFaces faces = faces_of(surface);
    if (faces.size() < 2)
      return {};
    box.include(box_in_solid(Access::definitions(arcs), faces));
    if (array)
      box.include(extent_of(*array));
    const double way = duration / material.pressure_wavenumber(1).real() *
                       (material.loss_factor() > 0 ? margin_with_loss : 1);
    const double least       = least_thicknesses * *surface->thickness,
                 free_length = std::max(way, least);
    return Period{free_length + (box.high - box.low).real(), free_length,
                  std::max(way - (array ? shortest_echo(arcs, *surface) : 0), least)};
  }
} // namespace arcwave::internal
