#pragma once

#include "boundaries/body/loads/body_load.h"
#include "boundaries/body/mesh_error.h"

#include <arcwave/scattering_problem.h>

namespace arcwave::internal
{
  /// What a BodySolution holds.
  struct CoupledField
  {
    std::shared_ptr<const BodyModel>  model;
    std::shared_ptr<const VolumeLoad> volume;
    Solution                          arc_part;
    Field                             smooth_part;
    Roughness                         roughness;
    /// Each cell's share of `mesh_error`.
    std::vector<double> indicators;
    double              mesh_error;
    /// That of the arcs and of the iteration.
    double arc_error;
    double tolerance;
    Index  n_iterations;
  };

  /// Finds the smooth field and the densities whose sum meets the conditions on the boundary of the
  /// body and on the arcs.
  std::shared_ptr<const CoupledField>
  solve_coupled(const std::shared_ptr<const BodyModel>  &model,
                const std::vector<Arc>                  &arcs,
                const Field                             &rhs,
                const InnerLoads                        &loads,
                const ScatteringProblem::AdditionalData &data);
} // namespace arcwave::internal
