#pragma once

#include "program/array_capture.h"

namespace arcwave::io
{
  /// The total focusing method of Holmes, Drinkwater and Wilcox (2005), for direct P waves: at each
  /// point of the grid, the envelope of the sum of all traces at the times of its echo. It is NaN
  /// in the air.
  std::vector<double>
  total_focusing_image(const Request &request, const ArrayCapture &capture, const Grid &grid);
} // namespace arcwave::io
