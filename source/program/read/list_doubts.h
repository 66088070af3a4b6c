#pragma once

#include "program/read/problem/declarations.h"

#include <string>

namespace arcwave::io
{
  /// Why a list that reads well may be meant otherwise, or an empty string.
  std::string
  doubt_about_list(const std::string &list, Declaration::List kind);
} // namespace arcwave::io
