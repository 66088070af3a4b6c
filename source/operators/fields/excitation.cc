#include "operators/fields/excitation.h"

#include "base/parallel/threads.h"

namespace arcwave::internal
{
  std::vector<FieldValue>
  Excitation::incident_at(const std::vector<Planar> &points,
                          const bool                 with_gradient,
                          const double               accuracy) const
  {
    std::vector<FieldValue> values =
      placed ? placed->source->fields({placed->x}, 0, points, with_gradient, accuracy) :
               std::vector<FieldValue>(points.size());
    if (incident)
      parallel_for_ranges(values.size(), foreign ? values.size() + 1 : 1024,
                          [&](const Index begin, const Index end) {
                            for (Index k = begin; k < end; ++k)
                              values[k] += incident(points[k], 0);
                          });
    return values;
  }

  std::vector<Planar>
  Excitation::singular_points() const
  {
    return placed ? placed->source->singular_points(placed->x) :
           source ? std::vector{*source} :
                    std::vector<Planar>();
  }
} // namespace arcwave::internal
