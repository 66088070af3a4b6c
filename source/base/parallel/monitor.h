#pragma once

#include "base/types.h"

#include <atomic>
#include <chrono>
#include <functional>
#include <map>
#include <mutex>
#include <string>

namespace arcwave::internal
{
  /// Adds up the wall time of each phase of the work, and tells an observer how far it has got.
  class Monitor
  {
  public:
    using Observer = std::function<void(const std::string &phase, double fraction)>;

    explicit Monitor(Observer observer = {})
      : observer(std::move(observer))
    {}

    /// A copy starts afresh and tells no one, since it may outlive what the observer refers to.
    Monitor(const Monitor & /*other*/)
    {}

    /// Lasts as long as a phase does. Threads may advance it side by side.
    class Phase
    {
    public:
      Phase(Monitor &monitor, std::string name, const Index n_steps = 1)
        : monitor(monitor)
        , name(std::move(name))
        , n_steps(n_steps)
      {
        report(0);
      }

      Phase(const Phase &) = delete;
      Phase &
      operator=(const Phase &) = delete;

      ~Phase()
      {
        monitor.times[name] += std::chrono::duration<double>(Clock::now() - start).count();
      }

      void
      advance()
      {
        const Index done = ++n_done;
        if (100 * done / n_steps != 100 * (done - 1) / n_steps)
          report(static_cast<double>(done) / static_cast<double>(n_steps));
      }

    private:
      using Clock = std::chrono::steady_clock;

      void
      report(const double fraction)
      {
        const std::lock_guard lock(monitor.mutex);
        if (monitor.observer)
          monitor.observer(name, fraction);
      }

      Monitor           &monitor;
      std::string        name;
      Index              n_steps;
      std::atomic<Index> n_done{0};
      Clock::time_point  start = Clock::now();
    };

    const std::map<std::string, double> &
    seconds() const
    {
      return times;
    }

  private:
    Observer                      observer;
    std::mutex                    mutex;
    std::map<std::string, double> times;
  };
} // namespace arcwave::internal
