#pragma once

#include <array>
#include <csignal>

namespace arcwave::app
{
  /// An interrupt that comes while this lives takes effect afterwards. It replaces the handlers of
  /// the whole process meanwhile, so it is not for use in a host program.
  class DeferredInterrupts
  {
  public:
    DeferredInterrupts();

    DeferredInterrupts(const DeferredInterrupts &) = delete;
    DeferredInterrupts &
    operator=(const DeferredInterrupts &) = delete;

    ~DeferredInterrupts();

  private:
    static constexpr std::array signals{SIGINT, SIGTERM, SIGHUP};

    static inline volatile std::sig_atomic_t pending = 0;

    std::array<void (*)(int), signals.size()> previous{};
  };
} // namespace arcwave::app
