#include "boundaries/layered/layered_boundary.h"

#include "boundaries/layered/echoes/echo_field.h"
#include "boundaries/layered/echoes/echo_terms.h"

namespace arcwave::internal
{
  std::shared_ptr<const LowRankTerm>
  LayeredBoundary::reflections(const Discretization      &space,
                               const double               accuracy,
                               const common::MemoryLimit &memory) const
  {
    return std::make_shared<const EchoMatrix>(space, accuracy, memory);
  }

  std::vector<FieldValue>
  LayeredBoundary::reflected_field(const Discretization      &space,
                                   const Complex             *coefficients,
                                   const std::vector<Planar> &points,
                                   const bool                 with_gradient,
                                   const double               accuracy) const
  {
    return echo_field(space, coefficients, points, with_gradient, accuracy);
  }
} // namespace arcwave::internal
