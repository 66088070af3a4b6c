#include "studies/derivative/motion/velocity.h"

#include "solver/access.h"

#include <arcwave/exceptions.h>

namespace arcwave
{
  using namespace internal;

  Velocity::Velocity(const std::vector<Arc>                                          &arcs,
                     const std::function<dealii::Tensor<1, 2>(unsigned int, double)> &field)
    : definition(std::make_shared<const VelocityDefinition>(VelocityDefinition::sampled(
        Access::definitions(arcs),
        [&](const Index arc, const double t) { return to_planar(field(arc, t)); })))
  {}

  Velocity::Velocity(const ParametricArcs      &shape,
                     const std::vector<double> &parameters,
                     const unsigned int         index)
  {
    if (index >= parameters.size() || !std::isfinite(parameters[index]))
      reject("among the ", parameters.size(),
             " parameters, there is no finite one with the number ", index);
    std::vector<double> moved = parameters;
    try
      {
        definition = std::make_shared<const VelocityDefinition>(VelocityDefinition::differenced(
          [&](const double value) {
            moved[index] = value;
            return Access::definitions(shape(moved));
          },
          parameters[index]));
      }
    catch (const ExcInvalidInput &error)
      {
        reject({ErrorSubject::parameters, {index}}, ": ", error.cause());
      }
  }
} // namespace arcwave
