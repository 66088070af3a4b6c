// Preloaded into the program, this makes it run as on a processor that has AVX2 at most.

#include <hwy/targets.h>

namespace
{
  // The better a target, the lower its bit.
  [[maybe_unused]] const bool is_limited = (hwy::DisableTargets(HWY_AVX2 - 1), true);
} // namespace
