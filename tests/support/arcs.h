#pragma once

// Geometries that tests and benchmarks share, as functions of t that need no deal.II.

#include "base/types.h"

#include <array>
#include <random>
#include <vector>

namespace arcwave::testing
{
  using internal::Index;
  using internal::pi;
  using internal::Planar;

  /// Draws the same numbers with every standard library, which std's distributions do not.
  class Random
  {
  public:
    explicit Random(const Index seed)
      : generator(seed)
    {}

    double
    uniform(const double low, const double high)
    {
      return low + (high - low) * static_cast<double>(generator() >> 11U) * 0x1p-53;
    }

    double
    log_uniform(const double low, const double high)
    {
      return std::exp(uniform(std::log(low), std::log(high)));
    }

    /// By Box and Muller's formula, so that a seed means the same with any library.
    double
    normal()
    {
      const double radius = std::sqrt(-2 * std::log(1 - uniform(0, 1)));
      return radius * std::cos(uniform(0, 2 * pi));
    }

    bool
    chance(const double probability)
    {
      return uniform(0, 1) < probability;
    }

  private:
    std::mt19937_64 generator;
  };

  /// The ends of n segments, one near each point of a unit lattice, 0.3 to 0.7 long and at any
  /// angle.
  inline std::vector<std::array<Planar, 2>>
  crack_field(const Index n, const Index seed = 1)
  {
    Random     random(seed);
    const auto width = static_cast<Index>(std::ceil(std::sqrt(static_cast<double>(n))));
    std::vector<std::array<Planar, 2>> segments;
    for (Index k = 0; k < n; ++k)
      {
        const Index  row = k / width;
        const Planar centre{static_cast<double>(k % width) + random.uniform(-0.1, 0.1),
                            static_cast<double>(row) + random.uniform(-0.1, 0.1)};
        const double length = random.uniform(0.3, 0.7);
        const Planar half   = std::polar(length / 2, random.uniform(0, pi));
        segments.push_back({{centre - half, centre + half}});
      }
    return segments;
  }
} // namespace arcwave::testing
