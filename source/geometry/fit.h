#pragma once

#include "spectral/chebyshev.h"

#include <optional>

namespace arcwave::internal
{
  struct CurveFit
  {
    Series series;
    double noise_level      = 0;
    double rms_distance     = 0;
    double largest_distance = 0;
  };

  /// The polynomial curve with the least orthogonal distances from the points, of the degree that
  /// Schwarz's information criterion prefers. The points should be of order 1.
  CurveFit
  fit_curve(const std::vector<Planar> &points, std::optional<double> noise_level);

  /// The points near which a kink explains the data far better than a smooth bend, with the angles.
  std::vector<std::pair<Index, double>>
  find_corners(const std::vector<Planar> &points, std::optional<double> noise_level);
} // namespace arcwave::internal
