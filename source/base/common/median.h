#pragma once

#include <algorithm>
#include <vector>

namespace arcwave::common
{
  /// The lower one, if there are two. There must be a value.
  inline double
  median(std::vector<double> values)
  {
    const auto middle = values.begin() + static_cast<std::ptrdiff_t>((values.size() - 1) / 2);
    std::nth_element(values.begin(), middle, values.end());
    return *middle;
  }
} // namespace arcwave::common
