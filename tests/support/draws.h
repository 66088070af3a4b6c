#pragma once

// What the tests on random problems share.

#include "support/problems.h"

#include <cstdlib>
#include <numeric>

namespace arcwave::testing
{
  /// The seeds of a test. ARCWAVE_FIRST_SEED and ARCWAVE_DRAWS ask for others.
  inline std::vector<Index>
  seeds(const Index usual_number)
  {
    const auto setting = [](const char *name, const Index fallback) {
      const char *value = std::getenv(name);
      return value != nullptr ? std::stoul(value) : fallback;
    };
    std::vector<Index> result(setting("ARCWAVE_DRAWS", usual_number));
    std::iota(result.begin(), result.end(), setting("ARCWAVE_FIRST_SEED", 1));
    return result;
  }

  /// In any units, and at times nearly incompressible or lossy.
  inline Material
  random_material(Random &random)
  {
    const double poisson_ratio =
      random.chance(0.2) ? 0.5 - random.log_uniform(1e-5, 0.05) : random.uniform(-0.9, 0.45);
    const double modulus = random.log_uniform(1e-3, 1e12);
    const double density = random.log_uniform(1e-9, 1e4);
    return Material::from_young_modulus(modulus, poisson_ratio, density,
                                        random.chance(0.2) ? random.log_uniform(1e-3, 0.5) : 0);
  }
} // namespace arcwave::testing
