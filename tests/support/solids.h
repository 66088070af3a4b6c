#pragma once

#include <arcwave/material.h>

namespace arcwave::testing
{
  /// Its waves have the speeds 2 and 1.
  inline const Material solid(2, 1, 1);
  /// A formula that forgets a constant shows in this one.
  inline const Material uneven_solid(2, 1.3, 0.9);
} // namespace arcwave::testing
