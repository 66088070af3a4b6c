#pragma once

#include "io/request.h"

namespace arcwave::io
{
  /// Without a header, any even number of columns passes for points. Returns what suggests that
  /// some are something else, or null.
  const char *
  sign_of_other_columns(const std::vector<std::vector<XY>> &rows);
} // namespace arcwave::io
