#pragma once

#include "support/errors.h"
// These come second, since deal.II's macro Assert would rename a function of GoogleMock.
#include <arcwave/arc_fit.h>
#include <arcwave/exceptions.h>
#include <arcwave/fracture.h>
#include <arcwave/pulse.h>
#include <arcwave/scattering_matrix.h>

#include "support/arcs.h"

namespace arcwave::testing
{
  using Point = dealii::Point<2>;

  /// P waves travel at 2 and S waves at 1.
  inline const Material solid(2, 1, 1);

  inline Arc
  crack(const Point &begin, const Point &end)
  {
    return Arc::segment(ArcKind::crack, begin, end);
  }

  inline Arc
  wavy(const ArcKind kind)
  {
    return {kind, [](const double t) { return Point(t, 0.3 * std::sin(2 * t)); }};
  }

  inline ScatteringProblem::AdditionalData
  settings(const double tolerance, const Polarization polarization = Polarization::in_plane)
  {
    ScatteringProblem::AdditionalData data;
    data.tolerance    = tolerance;
    data.polarization = polarization;
    return data;
  }

  /// Matches a function that throws ExcInvalidInput with these words in its cause.
  inline auto
  is_rejected_for(const std::string &words)
  {
    return ::testing::Throws<ExcInvalidInput>(
      ::testing::Property(&ExcInvalidInput::cause, ::testing::HasSubstr(words)));
  }
} // namespace arcwave::testing
