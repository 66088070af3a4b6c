#include "preprocess/points/path.h"

#include "base/spectral/transform.h"
#include "preprocess/points/corners.h"
#include "preprocess/points/overshoots.h"

#include <algorithm>

namespace arcwave::internal
{
  namespace
  {
    /// Corners may be mere roughness unless they cut the residuals by this factor.
    constexpr double decisive_gain = 3;

    /// Where a corner is, and which points are left to the legs on its two sides.
    struct Joint
    {
      Planar vertex;
      Index  last_before, first_after;
    };

    /// Where the end of one curve and the beginning of the next meet when they are continued.
    Planar
    crossing(const Series &a, const Series &b)
    {
      const Series slope_a = derivative(a), slope_b = derivative(b);
      double       s = 1, t = -1;
      for (int step = 0; step < 6; ++step)
        {
          const Planar miss = evaluate(b, t) - evaluate(a, s);
          const Planar u = evaluate(slope_a, s), v = evaluate(slope_b, t);
          s += cross(miss, v) / cross(u, v);
          t += cross(miss, u) / cross(u, v);
        }
      return evaluate(a, s);
    }

    /// The corner near the point `corner` seldom is that point. It is where the legs meet which
    /// the points between it and the neighbouring corners give.
    Joint
    locate(const Polyline &points,
           const Index     first,
           const Index     corner,
           const Index     last,
           const Survey   &survey)
    {
      const Joint at_point{points[corner], corner - 1, corner + 1};
      if (corner < first + 2 || corner + 2 > last)
        return at_point;
      const Leg before = fit_leg(part_of(points, first, corner - 1), survey, true),
                after  = fit_leg(part_of(points, corner + 1, last), survey, true);
      if (before.follows_polyline || after.follows_polyline)
        return at_point;

      Joint joint{crossing(before.pieces.back(), after.pieces.front()), corner - 1, corner + 1};
      const Planar in = tangent(before.pieces.back(), 1), out = tangent(after.pieces.front(), -1);
      const double blur = 4 * survey.noise;
      while (joint.last_before > first &&
             dot(joint.vertex - points[joint.last_before], in) <= blur * magnitude(in))
        --joint.last_before;
      while (joint.first_after < last &&
             dot(points[joint.first_after] - joint.vertex, out) <= blur * magnitude(out))
        ++joint.first_after;

      // The points that the vertex replaces must lie on the way to it, or on the way on.
      const Polyline way{points[joint.last_before], joint.vertex, points[joint.first_after]};
      const double   span            = magnitude(way[2] - way[0]);
      const Polyline replaced        = part_of(points, joint.last_before, joint.first_after);
      const std::vector<double> gaps = gaps_of(replaced);
      const bool                in_long_gap =
        *std::max_element(gaps.begin(), gaps.end()) > longest_usual_gap(points, survey);
      if (!(length_of(way) < 2 * length_of(replaced)) ||
          distance_from(replaced, joint.vertex) >
            (in_long_gap ? blur + slight_bulge * survey.length : large_bulge * survey.length) ||
          dot(way[1] - way[0], in) <= 0 || dot(way[2] - way[1], out) <= 0)
        return at_point;
      for (Index i = joint.last_before + 1; i < joint.first_after; ++i)
        if (distance_from(way, points[i]) > blur + 0.02 * span)
          return at_point;
      return joint;
    }

    Leg
    cornered_leg(const Polyline &points, const std::vector<Index> &corners, const Survey &survey)
    {
      Leg      path;
      Polyline run;
      Index    first = 0;
      for (Index k = 0; k <= corners.size(); ++k)
        {
          const bool  is_last = k == corners.size();
          const Index end     = k + 1 < corners.size() ? corners[k + 1] - 1 : points.size() - 1;
          const Joint joint =
            is_last ? Joint{{}, end, end} : locate(points, first, corners[k], end, survey);
          for (Index i = first; i <= joint.last_before; ++i)
            run.push_back(points[i]);
          if (!is_last)
            run.push_back(joint.vertex);

          Leg leg = fit_leg(run, survey, true);
          if (k > 0)
            move_ends(leg.pieces.front(), run.front(), evaluate(leg.pieces.front(), 1));
          if (!is_last)
            move_ends(leg.pieces.back(), evaluate(leg.pieces.back(), -1), run.back());
          path.append(leg);
          run   = {joint.vertex};
          first = joint.first_after;
        }
      return path;
    }

    /// Whether a corner is at or beside a single point that is off a line which goes on as before.
    bool
    is_at_stray_point(const Polyline &points, const Index corner, const double noise)
    {
      for (Index i = std::max<Index>(corner, 3) - 1; i <= corner + 1 && i + 2 < points.size(); ++i)
        if (const double turn = turn_at(points, i);
            distance_from({points[i - 1], points[i + 1]}, points[i]) > 6 * noise &&
            std::abs(turn) > least_corner_angle &&
            std::abs(turn_at(points, i - 1) + turn + turn_at(points, i + 1)) < std::abs(turn) / 4)
          return true;
      return false;
    }
  } // namespace

  Leg
  fit_legs(const Polyline &points, const Survey &survey)
  {
    const std::vector<Index> corners = find_corners(points, survey.noise);
    if (corners.empty())
      return fit_leg(points, survey, false);

    // What looks like a corner from nearby may be noise, or a tight bend between few points.
    const std::optional<Leg> smooth = fit_smooth_leg(points, survey, false);
    if (smooth && std::all_of(corners.begin(), corners.end(), [&](const Index corner) {
          return is_at_stray_point(points, corner, survey.noise);
        }))
      return fit_leg(points, survey, false);
    const Index n        = points.size();
    Leg         cornered = cornered_leg(points, corners, survey);
    if (!smooth)
      return cornered;

    // A rough crack is rougher from afar than from nearby, and its corners must stand out of that.
    if (!survey.given_noise && corners.size() > 1 && smooth->noise(n) > survey.noise &&
        smooth->noise(n) < decisive_gain * cornered.noise(n))
      {
        const Survey             from_afar{survey.length, {}, smooth->noise(n)};
        const std::vector<Index> remaining = find_corners(points, from_afar.noise);
        if (remaining.empty())
          return fit_leg(points, from_afar, false);
        cornered = cornered_leg(points, remaining, from_afar);
      }

    const double rival = cornered.score(n, survey.given_noise);
    const bool   is_exact =
      smooth->n_parameters + 2 <= n && smooth->noise(n) < exact_noise * survey.length;
    if (is_exact || cornered.follows_polyline ||
        (rival < infinity && smooth->score(n, survey.given_noise) < rival))
      return fit_leg(points, survey, false);
    return cornered;
  }

  Series
  rounded(const std::vector<Series> &pieces, const Index degree)
  {
    Polyline outline{evaluate(pieces[0], -1)};
    for (const Series &piece : pieces)
      {
        const Polyline points = sampled(piece);
        outline.insert(outline.end(), points.begin() + 1, points.end());
      }

    // The path by its length, at nodes that run from its end to its beginning.
    const std::vector<double> gaps   = gaps_of(outline);
    const double              length = length_of(outline);
    const Index               n      = transform_size(32 * degree);
    std::vector<Complex>      values;
    Index                     gap   = gaps.size() - 1;
    double                    begin = length - gaps[gap];
    for (const double t : ChebyshevNodes::of_size(n).t)
      {
        const double way = length * (1 + t) / 2;
        while (gap > 0 && way < begin)
          begin -= gaps[--gap];
        values.push_back(outline[gap] +
                         (way - begin) / gaps[gap] * (outline[gap + 1] - outline[gap]));
      }

    // A series that is merely cut off ripples, most of all in the direction of its tips. This
    // filter falls to 1e-4.
    Series series = ChebyshevTransform(n).interpolate(values.data());
    series.resize(degree + 1);
    for (Index m = 0; m <= degree; ++m)
      series[m] *=
        std::exp(-9 * square(square(static_cast<double>(m) / static_cast<double>(degree))));
    move_ends(series, outline.front(), outline.back());
    return series;
  }
} // namespace arcwave::internal
