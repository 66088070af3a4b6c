#include "io/read/degrees.h"

#include "io/text.h"

#include <algorithm>

namespace arcwave::io
{
  void
  CoordinateRange::include(const XY &point)
  {
    for (std::size_t axis = 0; axis < point.size(); ++axis)
      {
        lower[axis] = is_empty ? point[axis] : std::min(lower[axis], point[axis]);
        upper[axis] = is_empty ? point[axis] : std::max(upper[axis], point[axis]);
      }
    is_empty = false;
  }

  double
  CoordinateRange::extent() const
  {
    return std::max(upper[0] - lower[0], upper[1] - lower[1]);
  }

  double
  CoordinateRange::offset(const std::size_t axis) const
  {
    return std::max(-lower[axis], upper[axis]);
  }

  bool
  CoordinateRange::fits_degrees() const
  {
    // Some people give the latitude first.
    return std::max(offset(0), offset(1)) <= 360 && std::min(offset(0), offset(1)) <= 90;
  }

  void
  CoordinateRange::warn_of_degrees(const std::string        &file,
                                   const double              ratio,
                                   std::vector<std::string> &warnings) const
  {
    if (fits_degrees() && extent() > 0 &&
        std::max(offset(0), offset(1)) > std::max(ratio * extent(), 1.))
      warnings.push_back(concatenate(file, ": coordinates such as ", point_text(lower[0], lower[1]),
                                     " look like longitude and latitude", advice_on_degrees));
  }
} // namespace arcwave::io
