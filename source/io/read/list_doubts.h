#pragma once

#include "io/read/declarations.h"

#include <string>

namespace arcwave::io
{
  /// A warning about a list that reads well but was likely meant otherwise, or an empty string.
  std::string
  doubt_about_list(const std::string &list, Declaration::List kind);
} // namespace arcwave::io
