#pragma once

#include "boundaries/body/loads/body_load.h"
#include "boundaries/body/reflector.h"
#include "solver/solution_set.h"

#include <arcwave/scattering_problem.h>

namespace arcwave::internal
{
  /// The arcs of a body, with a collar at each mouth.
  ///
  /// Static rigid arcs are held in place and may carry a net force, and the static kernel is
  /// Kelvin's up to a constant displacement.
  struct EmbeddedArcs
  {
    /// Rejects arcs that a body does not take.
    EmbeddedArcs(const BodyModel                         &model,
                 const std::vector<Arc>                  &arcs,
                 const ScatteringProblem::AdditionalData &data);

    std::vector<Mouth>                       mouths;
    std::shared_ptr<const ProblemDefinition> problem;
  };

  /// What the body without arcs, and the pressure, ask of the arcs.
  class ArcLoad
  {
  public:
    /// Keeps the references.
    ArcLoad(const EmbeddedArcs &arcs,
            const Reflector    &reflector,
            const BodyLoad     &load,
            double              accuracy);

    /// The scaled right-hand side.
    Matrix
    right_hand_side(const Discretization &space, const BoundaryTraces &traces) const;

    /// The quadratures leave too much of the load to resolve an answer below this strain.
    double
    resolved_strain() const
    {
      return resolved;
    }

    /// A strain below which the arcs' answer is negligible, as that of a crack along a tension is.
    double
    negligible_strain() const
    {
      return negligible;
    }

    /// See Reflector::LoadSources.
    const std::vector<double> &
    unplaced_forces() const
    {
      return sources.unplaced;
    }

    /// The strain that the quadrature at the mouths may feign.
    double
    noise() const
    {
      return of_mouths;
    }

  private:
    /// The part of the volume load and of the pressure.
    void
    add_inner_loads(const Discretization &space, View moments) const;

    const Reflector       &reflector;
    const BodyLoad        &load;
    double                 accuracy, resolved = 0, negligible = 0, of_mouths = 0;
    Reflector::LoadSources sources;
    /// Where the field of the volume load may be singular.
    std::vector<Planar> rough_points;
  };
} // namespace arcwave::internal
