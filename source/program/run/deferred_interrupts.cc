#include "program/run/deferred_interrupts.h"

namespace arcwave::app
{
  DeferredInterrupts::DeferredInterrupts()
  {
    pending = 0;
    for (std::size_t k = 0; k < signals.size(); ++k)
      previous[k] = std::signal(signals[k], [](const int received) { pending = received; });
  }

  DeferredInterrupts::~DeferredInterrupts()
  {
    for (std::size_t k = 0; k < signals.size(); ++k)
      std::signal(signals[k], previous[k]);
    if (pending != 0)
      std::raise(pending);
  }
} // namespace arcwave::app
