#pragma once

#include "program/array_capture.h"
#include "program/read/problem/problem.h"
#include "program/write/json.h"

namespace arcwave::app
{
  /// Adds the pictures of the traces and of the total focusing image to the `files` of a record.
  void
  add_array_views(const io::Problem      &problem,
                  const io::ArrayCapture &total,
                  const io::ArrayCapture &scattered,
                  io::Json               &files);
} // namespace arcwave::app
