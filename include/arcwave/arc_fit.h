#pragma once

/**
 * @file
 * Arcs from measured points.
 */

#include <arcwave/arc.h>

#include <optional>

namespace arcwave
{
  /** A smooth arc, and how well it follows the points that it was fitted to. */
  struct ArcFit
  {
    /** A place where the points turn abruptly, and which the arc rounds off. */
    struct Corner
    {
      /** The position in the list of the nearest point. */
      std::size_t point;
      /** The change of direction, in radians. */
      double angle;
    };

    /** It runs from the first point (t = -1) to the last (t = 1). */
    Arc arc;
    /** The degree of the polynomials x(t) and y(t). */
    unsigned int degree;
    /** As it was given, or as estimated. */
    double noise_level;
    /** The root mean square of the points' distances from the arc. */
    double rms_distance;
    /** The largest of those distances. */
    double largest_distance;
    /** In the order of the points. */
    std::vector<Corner> corners;
  };

  /** With fewer points than this, fit_arc() cannot tell noise from shape and assumes none. */
  constexpr std::size_t fewest_points_to_estimate_noise = 12;

  /**
   * Fits the simplest arc that explains @p points, which lie in order along it at any spacing.
   * @p noise_level is the standard deviation of each coordinate. Without it, it is estimated.
   *
   * Throws ExcInvalidInput for fewer than 2 or more than 20,000 points, and for points that follow
   * no open arc.
   */
  ArcFit
  fit_arc(ArcKind                              kind,
          const std::vector<dealii::Point<2>> &points,
          std::optional<double>                noise_level = {});
} // namespace arcwave
