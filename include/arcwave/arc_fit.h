#pragma once

/**
 * @file
 * Arcs from measured points.
 */

#include <arcwave/arc.h>

#include <array>
#include <optional>

namespace arcwave
{
  /** An arc, and how well it follows the points that it was fitted to. */
  struct PathFit
  {
    /** A place where the points turn abruptly. Corners says what the arc does there. */
    struct Corner
    {
      /** The position in the list of the nearest point. */
      std::size_t point;
      /** The change of direction, in radians. */
      double angle;
    };

    /** It runs from the first point (t = -1) to the last (t = 1). */
    Arc arc;
    /** The degree of the polynomials x(t) and y(t), or the highest of those of its pieces. */
    unsigned int degree;
    /** As it was given, or as estimated. */
    double noise_level;
    /** The root mean square of the points' distances from the arc. */
    double rms_distance;
    /** The largest of those distances. */
    double largest_distance;
    /** In the order of the points. */
    std::vector<Corner> corners;
    /** The largest distance of the arc from the polyline through the points. */
    double polyline_distance;
    /** The standard errors of the directions at t = -1 and t = 1, in radians. They are rough. */
    std::array<double, 2> tip_uncertainty;
    /** Whether the points support no smooth curve somewhere, so that the arc follows their
     * polyline. */
    bool follows_polyline;
  };

  /** With fewer points than this, noise is told from shape only if the points turn left and right
   * by turns. */
  constexpr std::size_t fewest_points_to_estimate_noise = 12;

  /** What fit_path() does at corners. */
  enum class Corners
  {
    /** The arc is smooth, as a triangulation with one cell an arc needs it. */
    round,
    /** The arc may have several smooth pieces, which meet at Arc::corners(). */
    keep
  };

  /**
   * Fits the simplest arc that explains @p points, which lie in order along it at any spacing. It
   * does not swing between them, and is straight across a gap whose course they do not show. An arc
   * that keeps its corners may cross itself, as a polyline may, and has at most 2,000 pieces.
   * @p noise_level is the standard deviation of each coordinate. Without it, it is estimated.
   *
   * Throws ExcInvalidInput for fewer than 2 or more than 20,000 points, and for points that follow
   * no open arc.
   */
  PathFit
  fit_path(ArcKind                              kind,
           const std::vector<dealii::Point<2>> &points,
           Corners                              corners,
           std::optional<double>                noise_level = {});

  /** The name of what fit_arc() returns. */
  using ArcFit = PathFit;

  /** Short for fit_path() with Corners::round. */
  inline ArcFit
  fit_arc(const ArcKind                        kind,
          const std::vector<dealii::Point<2>> &points,
          const std::optional<double>          noise_level = {})
  {
    return fit_path(kind, points, Corners::round, noise_level);
  }
} // namespace arcwave
