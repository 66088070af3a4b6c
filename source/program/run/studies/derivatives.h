#pragma once

// The member `derivatives` of solutions and arrays. All ranks of the problem must ask for it.

#include "program/read/problem/problem.h"
#include "program/write/json.h"

namespace arcwave::app
{
  /// For each of the loads, whose solutions those are.
  std::vector<io::Json>
  describe_derivatives(const io::Problem                       &problem,
                       ScatteringProblem                       &scattering,
                       const std::vector<const io::LoadCase *> &loads,
                       const std::vector<Solution>             &solutions);

  io::Json
  describe_array_derivatives(const io::Problem &problem, ScatteringProblem &scattering);
} // namespace arcwave::app
