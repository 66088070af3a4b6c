#pragma once

#include "base/spectral/chebyshev.h"
#include "geometry/polyline.h"

#include <array>
#include <optional>

namespace arcwave::internal
{
  /// No estimate of the noise excuses a larger distance from a point, in units of the points'
  /// extent.
  constexpr double farthest_point = 0.1;

  /// Residuals below this share of the length are those of exact samples.
  constexpr double exact_noise = 1e-6;

  /// What is known of the points of a whole arc.
  struct Survey
  {
    /// Of their polyline.
    double                length;
    std::optional<double> given_noise;
    /// The given noise, or an estimate from all the points.
    double noise;
  };

  /// Curves that follow each other along a run of points, and how well they explain it.
  struct Leg
  {
    std::vector<Series> pieces;
    Index               n_parameters = 0;
    /// The sum of the points' squared distances.
    double squares = 0;
    /// The standard errors of the directions at the two ends, in radians.
    std::array<double, 2> direction_errors{};
    /// Whether some of it is the points' own polyline, for want of a smooth curve.
    bool follows_polyline = false;

    Planar
    front() const
    {
      return evaluate(pieces.front(), -1);
    }

    Planar
    back() const
    {
      return evaluate(pieces.back(), 1);
    }

    /// The angle at the joint where a piece begins.
    double
    turn_before(Index piece) const;

    /// The next leg must begin where this one ends.
    void
    append(const Leg &next);

    /// The standard deviation that the residuals of n points show, or 0 if there are none.
    double
    noise(Index n) const;

    /// Schwarz's criterion for n points, which is the smaller the better.
    double
    score(Index n, std::optional<double> noise_level) const;
  };

  /// The simplest polynomial that explains the points and does not overshoot between them, if any
  /// does. `is_part` says that the arc has more points than these.
  std::optional<Leg>
  fit_smooth_leg(const Polyline &points, const Survey &survey, bool is_part);

  /// For points without a corner: that polynomial, or several with straight lines across the long
  /// gaps, or at worst the polyline.
  Leg
  fit_leg(const Polyline &points, const Survey &survey, bool is_part);

  /// A gap beyond this is long: the points beside it say little of its course.
  double
  longest_usual_gap(const Polyline &points, const Survey &survey);

  Planar
  tangent(const Series &series, double t);

  /// A polyline that stands for the curve.
  Polyline
  sampled(const Series &series);

  /// Adds the linear function that takes the ends of a curve to the two points.
  void
  move_ends(Series &series, Planar front, Planar back);
} // namespace arcwave::internal
