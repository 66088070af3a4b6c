#pragma once

#include "program/write/json.h"

#include <arcwave/pulse.h>

namespace arcwave::app
{
  /// Traces begin at the time 0, and so lack what passes a point before it. For each load, this is
  /// null if nothing does. Otherwise it has the `point` that moves first, and the `time` up to
  /// which all are at rest. `traces` are those from the time 0 on, for the same `response`.
  std::vector<io::Json>
  describe_early_arrivals(const PulseProblem                                        &pulse,
                          const std::function<PulseProblem::Response(unsigned int)> &response,
                          const std::vector<PulseProblem::Traces>                   &traces);
} // namespace arcwave::app
