#pragma once

#include "program/read/entries.h"

namespace arcwave::io
{
  /// A call of one of deal.II's grid generators.
  struct GridCall
  {
    std::string name;
    std::string arguments;
  };

  /// Reads `NAME: ARGUMENTS`. deal.II's Release library checks neither the lengths of lists nor the
  /// ranges of values, so this does, for all generators of version 9.4.
  GridCall
  read_grid_call(const Entry &grid);
} // namespace arcwave::io
