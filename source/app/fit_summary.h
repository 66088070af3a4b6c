#pragma once

// What the user is told of the member `fit` of results.json.

#include "io/write/json.h"

namespace arcwave::app
{
  /// Each line begins with a line break.
  std::string
  fit_text(const io::Json &fit);

  std::vector<std::string>
  fit_warnings(const io::Json &fit, const io::Request &request);
} // namespace arcwave::app
