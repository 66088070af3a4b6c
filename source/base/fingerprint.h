#pragma once

#include <cstdint>
#include <functional>
#include <string_view>
#include <type_traits>

namespace arcwave::internal
{
  /// Stands for the values that went into it, so that what depends on them alone can be found
  /// again. Among a million of them, two agree by chance once in 4e7 times.
  using Fingerprint = std::uint64_t;

  /// Takes further values into a fingerprint, bit by bit. They must have no padding.
  template <typename... Values>
  Fingerprint
  fingerprint(Fingerprint before, const Values &...values)
  {
    const auto take = [&](const auto &value) {
      static_assert(std::is_trivially_copyable_v<std::decay_t<decltype(value)>>);
      // The odd factor is 2^64 over the golden ratio, and makes the order of the values count.
      before =
        before * 0x9e3779b97f4a7c15U +
        std::hash<std::string_view>()({reinterpret_cast<const char *>(&value), sizeof(value)});
    };
    (take(values), ...);
    return before;
  }
} // namespace arcwave::internal
