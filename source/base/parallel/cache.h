#pragma once

#include <map>
#include <mutex>
#include <shared_mutex>

namespace arcwave::internal
{
  /// Values that are computed at their first use, from any thread, and then stay where they are.
  template <typename Key, typename Value>
  class Cache
  {
  public:
    template <typename Compute>
    const Value &
    get(const Key &key, const Compute &compute) const
    {
      {
        const std::shared_lock lock(mutex);
        if (const auto found = values.find(key); found != values.end())
          return found->second;
      }
      const std::lock_guard lock(mutex);
      const auto            found = values.find(key);
      return found != values.end() ? found->second : values.emplace(key, compute()).first->second;
    }

  private:
    mutable std::shared_mutex    mutex;
    mutable std::map<Key, Value> values;
  };
} // namespace arcwave::internal
