#pragma once

#include <cstddef>

namespace arcwave::common
{
  constexpr std::size_t most_arcs      = 2'000'000;
  constexpr std::size_t highest_degree = 4096;

  /// Their pairs are held in memory at each frequency.
  constexpr std::size_t most_array_elements = 1024;
} // namespace arcwave::common
