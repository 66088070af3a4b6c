#pragma once

#include "geometry/arc_definition.h"
#include "geometry/polyline.h"

#include <array>
#include <optional>

namespace arcwave::internal
{
  /// A valid arc along measured points. PathFit, in arcwave/arc_fit.h, explains the members.
  struct CurveFit
  {
    ArcDefinition arc;
    Index         degree            = 0;
    double        noise_level       = 0;
    double        rms_distance      = 0;
    double        largest_distance  = 0;
    double        polyline_distance = 0;
    /// The nearest point and the angle of each.
    std::vector<std::pair<Index, double>> corners{};
    std::array<double, 2>                 tip_uncertainty{};
    bool                                  follows_polyline = false;
  };

  /// Rejects points that follow no arc. The arc has one piece unless `keep_corners` is set.
  CurveFit
  fit_curve(ArcKind               kind,
            const Polyline       &points,
            std::optional<double> noise_level,
            bool                  keep_corners);
} // namespace arcwave::internal
