#pragma once

#include "program/array_capture.h"

namespace arcwave::io
{
  /// The bytes of a file in the multi-frame full matrix capture format, version 2.0.0, of the UK's
  /// Research Centre in Non-Destructive Evaluation.
  std::string
  mfmc_file(const Request &request, const ArrayCapture &capture);
} // namespace arcwave::io
