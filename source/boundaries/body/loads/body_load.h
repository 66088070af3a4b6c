#pragma once

#include "boundaries/body/loads/volume_load.h"
#include "boundaries/body/mesh/model.h"

namespace arcwave::internal
{
  /// The body without arcs, under the user's load.
  struct BodyLoad
  {
    /// Rejects a volume load other than the given one, a matrix of another material and, unless
    /// arcs will hold the body, a load that is out of balance.
    BodyLoad(const BodyModel &model,
             const Field     &rhs,
             InnerLoads       loads,
             bool             held_by_arcs,
             double           accuracy);

    InnerLoads                                 inner;
    std::shared_ptr<const VolumeLoad>          volume;
    std::shared_ptr<const BodyModel::Solution> solution;
    /// How far, in relative terms, the displacement is from solving the material's equations.
    double defect = 0;
  };
} // namespace arcwave::internal
