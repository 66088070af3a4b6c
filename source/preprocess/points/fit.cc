#include "preprocess/points/fit.h"

#include "base/errors.h"
#include "geometry/distance.h"
#include "geometry/validity.h"
#include "preprocess/points/corners.h"
#include "preprocess/points/overshoots.h"
#include "preprocess/points/path.h"

#include <algorithm>

namespace arcwave::internal
{
  namespace
  {
    /// Each piece costs the solver tens of unknowns, in one dense block.
    constexpr Index most_pieces = 2000;

    /// A line that turns by more goes back the way it came.
    constexpr double reversal_angle = 2 * pi / 3;

    /// Joints are rounded by the lowest of these degrees that keeps the tips within an angle, and
    /// the arc within a share of its length. That share grows with the degree, which is costly to
    /// solve: a right angle takes the degree 128, and is missed by 0.4%.
    constexpr std::array<Index, 10> rounding_degrees{{5, 8, 12, 18, 27, 40, 60, 90, 128, 180}};
    constexpr double                rounding_angle               = 0.5 * pi / 180;
    constexpr double                rounding_distance_per_degree = 3e-5;

    /// Points about the first of them, in units of their extent.
    struct Frame
    {
      explicit Frame(const Polyline &points)
        : origin(points[0])
      {
        for (const Planar point : points)
          extent = std::max(extent, std::abs(point - origin));
      }

      Planar
      local(const Planar point) const
      {
        return (point - origin) / extent;
      }

      std::shared_ptr<const Curve>
      curve(Series series) const
      {
        for (Planar &coefficient : series)
          coefficient *= extent;
        return std::make_shared<const Curve>(origin, std::move(series),
                                             epsilon * (std::abs(origin) + extent));
      }

      Planar origin;
      double extent = 0;
    };

    /// The parameter grows from piece to piece with the length.
    ArcDefinition
    make_arc(const std::vector<Series> &pieces, const ArcKind kind, const Frame &frame)
    {
      ArcDefinition arc(frame.curve(pieces[0]), kind);
      for (Index k = 1; k < pieces.size(); ++k)
        arc.pieces.push_back(frame.curve(pieces[k]));
      const double length = arc.length();
      arc.breaks          = {-1};
      for (const auto &piece : arc.pieces)
        {
          check_open_arc(*piece);
          arc.breaks.push_back(arc.breaks.back() + 2 * piece->length() / length);
        }
      arc.breaks.back() = 1;
      if (pieces.size() > 1)
        check_polyline(arc);
      return arc;
    }

    double
    distance_from(const ArcDefinition &arc, const Planar origin, const Planar offset)
    {
      std::vector<std::pair<double, const Curve *>> bounds;
      for (const auto &piece : arc.pieces)
        bounds.emplace_back(magnitude(origin - piece->origin() + offset) - piece->disc().radius,
                            piece.get());
      std::iter_swap(bounds.begin(), std::min_element(bounds.begin(), bounds.end()));
      double least = infinity;
      for (const auto &[bound, piece] : bounds)
        if (bound < least)
          least = std::min(least, project(*piece, origin - piece->origin() + offset).distance);
      return least;
    }

    /// One smooth arc in place of the pieces of `path`, whose tips become the less certain.
    ArcDefinition
    round_off(Leg &path, const ArcKind kind, const Frame &frame, const Survey &survey)
    {
      std::optional<ArcDefinition> arc;
      std::string                  fault;
      const auto attempt = [&](const Index degree, const double share, const double angle) {
        const Series                series = rounded(path.pieces, degree);
        const std::array<double, 2> turns{
          {std::abs(angle_from(tangent(path.pieces.front(), -1), tangent(series, -1))),
           std::abs(angle_from(tangent(path.pieces.back(), 1), tangent(series, 1)))}};
        if (std::max(turns[0], turns[1]) > angle)
          return false;
        const double allowed =
          frame.extent * std::max(share * survey.length, survey.given_noise.value_or(0));
        const ArcDefinition unchecked(frame.curve(series), kind);
        for (const Series &piece : path.pieces)
          for (const double t : {0., 1.})
            if (distance_from(unchecked, frame.origin, frame.extent * evaluate(piece, t)) > allowed)
              return false;
        try
          {
            arc = make_arc({series}, kind, frame);
          }
        catch (...)
          {
            if ((fault = current_input_error()).empty())
              throw;
            return false;
          }
        path.pieces = {series};
        for (const Index end : {0, 1})
          path.direction_errors[end] = std::max(path.direction_errors[end], turns[end]);
        return true;
      };

      for (const Index degree : rounding_degrees)
        if (attempt(degree, rounding_distance_per_degree * static_cast<double>(degree),
                    rounding_angle))
          return *arc;
      // Else the closest that is valid. A low degree smooths a small loop away.
      for (auto degree = rounding_degrees.rbegin(); degree != rounding_degrees.rend(); ++degree)
        if (attempt(*degree, large_bulge, pi))
          return *arc;
      reject(fault.empty() ? "no smooth curve follows the points" : fault);
    }

    /// The joints at which the path turns enough, by their nearest points.
    std::vector<std::pair<Index, double>>
    corners_of(const Leg &path, const Polyline &points)
    {
      std::vector<std::pair<Index, double>> corners;
      for (Index k = 1; k < path.pieces.size(); ++k)
        if (const double angle = path.turn_before(k); angle >= least_corner_angle)
          {
            const Planar vertex = evaluate(path.pieces[k], -1);
            const auto   nearest =
              std::min_element(points.begin(), points.end(), [&](const Planar a, const Planar b) {
                return magnitude(a - vertex) < magnitude(b - vertex);
              });
            corners.emplace_back(nearest - points.begin(), angle);
          }
      return corners;
    }

    /// A slip of the hand turns back once or twice. Points out of order do so all the time.
    void
    check_order(const std::vector<std::pair<Index, double>> &corners, const Polyline &points)
    {
      std::vector<Index> reversals;
      for (const auto &[point, angle] : corners)
        if (angle > reversal_angle)
          reversals.push_back(point);
      if (reversals.size() > 3 && 4 * reversals.size() > corners.size() &&
          8 * reversals.size() > points.size())
        reject("the points turn back ", reversals.size(), " times, first at ", points[reversals[0]],
               ": they must be in order along the arc");
    }

    void
    measure(CurveFit &fit, const Leg &path, const Polyline &local, const Frame &frame)
    {
      for (const Planar point : local)
        {
          const double distance = distance_from(fit.arc, frame.origin, frame.extent * point);
          fit.rms_distance += square(distance) / static_cast<double>(local.size());
          fit.largest_distance = std::max(fit.largest_distance, distance);
        }
      fit.rms_distance = std::sqrt(fit.rms_distance);

      // An arc is sampled at about a thousand places.
      const int n = 4 + 500 / static_cast<int>(path.pieces.size());
      for (const Series &piece : path.pieces)
        {
          fit.degree = std::max(fit.degree, piece.size() - 1);
          for (int k = -n; k <= n; ++k)
            fit.polyline_distance =
              std::max(fit.polyline_distance,
                       frame.extent * internal::distance_from(
                                        local, evaluate(piece, static_cast<double>(k) / n)));
        }
      fit.tip_uncertainty  = path.direction_errors;
      fit.follows_polyline = path.follows_polyline;
    }
  } // namespace

  CurveFit
  fit_curve(const ArcKind         kind,
            const Polyline       &points,
            std::optional<double> noise_level,
            const bool            keep_corners)
  {
    const Frame frame(points);
    if (points.back() == points.front())
      reject("the curve is closed: its first and last points are the same");
    Polyline local(points.size());
    std::transform(points.begin(), points.end(), local.begin(),
                   [&](const Planar point) { return frame.local(point); });
    if (noise_level)
      *noise_level /= frame.extent;

    const Survey survey{length_of(local), noise_level,
                        noise_level ? *noise_level : estimate_noise(local)};
    Leg          path    = fit_legs(local, survey);
    const auto   corners = corners_of(path, local);
    check_order(corners, points);
    if (keep_corners && path.pieces.size() > most_pieces)
      reject("the points need ", path.pieces.size(), " smooth pieces, and the limit is ",
             most_pieces, "; set a noise level that smooths them");

    const auto make = [&] {
      try
        {
          return keep_corners || path.pieces.size() == 1 ? make_arc(path.pieces, kind, frame) :
                                                           round_off(path, kind, frame, survey);
        }
      catch (...)
        {
          const std::string cause = current_input_error();
          if (corners.empty() || cause.empty())
            throw;
          const auto sharpest =
            std::max_element(corners.begin(), corners.end(),
                             [](const auto &a, const auto &b) { return a.second < b.second; });
          reject(cause, "; the points have a corner at ", points[sharpest->first],
                 ", and must be in order along the arc");
        }
    };
    CurveFit fit{make()};
    fit.noise_level = frame.extent * noise_level.value_or(path.noise(points.size()));
    fit.corners     = corners;
    measure(fit, path, local, frame);
    if (fit.largest_distance > frame.extent * (farthest_point + 6 * noise_level.value_or(0)))
      reject("no arc comes within ", fit.largest_distance,
             " of all points: they must be in order along the arc");
    return fit;
  }
} // namespace arcwave::internal
