#pragma once

#include "support/arcs.h"

#include <algorithm>

namespace arcwave::testing
{
  using Trace = std::vector<Planar>;

  /// The share of the step from `from` at which it first meets one of the traces, or 1.
  inline double
  first_meeting(const std::vector<Trace> &traces, const Planar from, const Planar step)
  {
    double first = 1;
    for (const Trace &trace : traces)
      for (Index k = 1; k < trace.size(); ++k)
        {
          const Planar side = trace[k] - trace[k - 1], offset = trace[k - 1] - from;
          const double own   = internal::cross(offset, side) / internal::cross(step, side),
                       other = internal::cross(offset, step) / internal::cross(step, side);
          if (own > 0 && other > 0 && other < 1)
            first = std::min(first, own);
        }
    return first;
  }

  /// A map like a traced outcrop, with one trace to a unit area. There are two sets of wavering
  /// traces, whose lengths follow a power law. A growing end stops at half of the traces that it
  /// meets, and crosses the others.
  inline std::vector<Trace>
  fracture_map(const Index n, const Index seed = 1)
  {
    Random             random(seed);
    const double       width = std::sqrt(static_cast<double>(n));
    std::vector<Trace> traces;
    while (traces.size() < n)
      {
        const double length  = 1.3 / std::sqrt(random.uniform(0.01, 1));
        const double strike  = random.chance(0.6) ? 0.3 : 1.7;
        const Planar heading = std::polar(1., strike + random.uniform(-0.2, 0.2));
        Trace        trace{{random.uniform(0, width), random.uniform(0, width)}};
        for (const double side : {-1., 1.})
          {
            std::reverse(trace.begin(), trace.end());
            for (double grown = 0; grown < length / 2;)
              {
                const double advance = random.uniform(0.2, 0.5);
                const Planar step = side * heading * std::polar(advance, random.uniform(-0.2, 0.2));
                const double share =
                  random.chance(0.5) ? first_meeting(traces, trace.back(), step) : 1;
                trace.push_back(trace.back() + share * step);
                grown = share < 1 ? length : grown + advance;
              }
          }
        traces.push_back(std::move(trace));
      }
    return traces;
  }
} // namespace arcwave::testing
