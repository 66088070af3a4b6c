#pragma once

#include <array>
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
    const auto hash = [](const auto &value) {
      static_assert(std::is_trivially_copyable_v<std::decay_t<decltype(value)>>);
      return std::hash<std::string_view>()({reinterpret_cast<const char *>(&value), sizeof(value)});
    };
    // Each value is mixed with all before it, so that a sum of fingerprints stands for a set.
    const auto take = [&](const auto &value) {
      before = hash(std::array<Fingerprint, 2>{{before, hash(value)}});
    };
    (take(values), ...);
    return before;
  }
} // namespace arcwave::internal
