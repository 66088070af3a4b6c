#pragma once

#include "geometry/polyline.h"
#include "support/arcs.h"

#include <algorithm>
#include <limits>
#include <sstream>

namespace arcwave::testing
{
  using internal::Polyline;

  /// The share of the step from `from` at which it first meets one of the traces, or 1.
  inline double
  first_meeting(const std::vector<Polyline> &traces, const Planar from, const Planar step)
  {
    double first = 1;
    for (const Polyline &trace : traces)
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
  inline std::vector<Polyline>
  fracture_map(const Index n, const Index seed = 1)
  {
    Random                random(seed);
    const double          width = std::sqrt(static_cast<double>(n));
    std::vector<Polyline> traces;
    while (traces.size() < n)
      {
        const double length  = 1.3 / std::sqrt(random.uniform(0.01, 1));
        const double strike  = random.chance(0.6) ? 0.3 : 1.7;
        const Planar heading = std::polar(1., strike + random.uniform(-0.2, 0.2));
        Polyline     trace{{random.uniform(0, width), random.uniform(0, width)}};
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

  /// In FracPaQ's layout, with all digits.
  inline std::string
  as_rows(const std::vector<Polyline> &traces)
  {
    std::ostringstream rows;
    rows.precision(std::numeric_limits<double>::max_digits10);
    for (const Polyline &trace : traces)
      for (Index k = 0; k < trace.size(); ++k)
        rows << trace[k].real() << '\t' << trace[k].imag() << (k + 1 < trace.size() ? '\t' : '\n');
    return rows.str();
  }
} // namespace arcwave::testing
