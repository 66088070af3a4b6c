#include "preprocess/points/leg.h"

#include "base/common/median.h"
#include "preprocess/points/corners.h"
#include "preprocess/points/overshoots.h"

#include <algorithm>

namespace arcwave::internal
{
  namespace
  {
    constexpr Index highest_fit_degree = 80;

    /// The search ends after so many degrees that bring no gain.
    constexpr Index most_idle_degrees = 10;

    // How far a point may lie from a fit, as a share of the length: if it is taken as exact, if the
    // noise is estimated, and if the points are plainly rough as well.
    constexpr double exact_distance = 1e-3;
    constexpr double usual_distance = 0.01;
    constexpr double rough_distance = 0.035;

    /// A hook of this angle counts against a fit as much as a point one standard deviation off.
    constexpr double hook_scale = 2 * pi / 180;

    /// The polyline of more points is too costly to solve where a smooth curve nearly serves.
    constexpr Index most_polyline_points = 100;

    /// A long gap is so many times the median one, and this share of the length.
    constexpr double long_gap_ratio = 3;
    constexpr double long_gap_share = 0.02;

    Leg
    as_leg(const PolynomialFit &fit)
    {
      return {{fit.series},
              fit.n_parameters(),
              static_cast<double>(fit.t.size()) * square(fit.rms_distance)};
    }

    /// The fit with the best score, of those that do not overshoot and come within `limit` of the
    /// points.
    std::optional<Leg>
    select(PolynomialFits             &fits,
           const std::optional<double> noise,
           const double                length,
           const double                limit)
    {
      const Index n       = fits.points.size();
      const Index highest = std::min(highest_fit_degree, noise ? n - 1 : std::max<Index>(n, 3) - 3);

      std::vector<std::pair<double, const PolynomialFit *>> ranking;
      double                                                best = infinity;
      for (Index degree = 1, n_idle = 0; degree <= highest && n_idle < most_idle_degrees;
           degree += 1 + degree / 12, ++n_idle)
        for (const auto family : {PolynomialFit::graph, PolynomialFit::general})
          if (const PolynomialFit *fit = fits.get(family, degree))
            {
              const double score = ranking.emplace_back(as_leg(*fit).score(n, noise), fit).first;
              n_idle             = score < best ? 0 : n_idle;
              best               = std::min(best, score);
            }
      std::stable_sort(ranking.begin(), ranking.end(),
                       [](const auto &a, const auto &b) { return a.first < b.first; });

      const PolynomialFit *chosen = nullptr;
      best                        = infinity;
      for (const auto &[score, fit] : ranking)
        if (score < best && fit->largest_distance <= limit && !overshoots(*fit, fits, length))
          {
            // Many points may outweigh a hook, and few may not.
            const double hook = unexplained_hook(*fit, fits);
            if (const double total = score + square(hook / hook_scale);
                total < best && (hook == 0 || 2 * fit->n_parameters() < n))
              {
                best   = total;
                chosen = fit;
              }
          }
      if (chosen == nullptr)
        return {};
      const double        sigma  = std::max(noise.value_or(0), as_leg(*chosen).noise(n));
      const PolynomialFit steady = with_steady_tips(*chosen, fits, sigma, length);
      Leg                 leg    = as_leg(steady.largest_distance <= limit ? steady : *chosen);
      leg.direction_errors       = {
              {direction_error(*chosen, fits, sigma, -1), direction_error(*chosen, fits, sigma, 1)}};
      return leg;
    }

    Series
    straight(const Planar begin, const Planar end)
    {
      return {(end + begin) / 2., (end - begin) / 2.};
    }

    /// Without the points that add nothing but noise.
    Leg
    polyline_leg(const Polyline &points, const Survey &survey)
    {
      const double tolerance =
        3 * (survey.given_noise || points.size() > most_polyline_points ? survey.noise : 0);
      const Polyline kept = simplified(points, tolerance + 1e-9 * survey.length);
      Leg            leg;
      leg.n_parameters     = points.size();
      leg.follows_polyline = kept.size() > 2;
      for (Index i = 1; i < kept.size(); ++i)
        leg.pieces.push_back(straight(kept[i - 1], kept[i]));

      // A smooth curve through the points would leave the last chord by about half the last turn.
      const std::vector<double> gaps = gaps_of(kept);
      for (const Index end : {0, 1})
        leg.direction_errors[end] = std::max(
          std::atan2(std::sqrt(2.) * survey.given_noise.value_or(0),
                     end == 0 ? gaps[0] : gaps.back()),
          kept.size() > 2 ? std::abs(turn_at(kept, end == 0 ? 1 : kept.size() - 2)) / 2 : 0);
      return leg;
    }

    /// Straight across the long gaps, if there are any.
    std::optional<Leg>
    bridged_leg(const Polyline &points, const Survey &survey)
    {
      const std::vector<double> gaps  = gaps_of(points);
      const double              least = longest_usual_gap(points, survey);
      if (*std::max_element(gaps.begin(), gaps.end()) <= least)
        return {};

      Leg    leg;
      Planar reached;
      for (Index first = 0, last = 0; last < points.size(); ++last)
        if (last == gaps.size() || gaps[last] > least)
          {
            std::optional<Leg> part;
            if (last > first)
              {
                const Polyline run = part_of(points, first, last);
                part               = fit_smooth_leg(run, survey, true);
                if (!part)
                  part = polyline_leg(run, survey);
              }
            if (first > 0)
              {
                const double error = std::atan2(std::sqrt(2.) * survey.noise, gaps[first - 1]);
                leg.append({{straight(reached, part ? part->front() : points[first])},
                            0,
                            0,
                            {{error, error}}});
              }
            if (part)
              leg.append(*part);
            else
              {
                ++leg.n_parameters;
                leg.follows_polyline = leg.follows_polyline || (first > 0 && last < gaps.size());
              }
            reached = part ? part->back() : points[last];
            first   = last + 1;
          }
      return leg;
    }

    /// Whether the long gaps are better taken as straight than as the smooth curve crosses them.
    bool
    are_gaps_straight(const Leg      &bridged,
                      const Leg      &smooth,
                      const Polyline &points,
                      const Survey   &survey)
    {
      const Index n     = points.size();
      double      bulge = 0, kink = 0;
      for (const Planar point : sampled(smooth.pieces[0]))
        bulge = std::max(bulge, distance_from(points, point));
      for (Index joint = 1; joint < bridged.pieces.size(); ++joint)
        kink = std::max(kink, bridged.turn_before(joint));
      const bool bulges = bulge > slight_bulge * survey.length + 3 * smooth.noise(n);

      // A straight line across a true bulge would meet the rest at an angle of 4 bulge / gap.
      const std::vector<double> gaps = gaps_of(points);
      if (bulges && kink * *std::max_element(gaps.begin(), gaps.end()) < 1.5 * bulge)
        return true;
      // Among exact fits the score tells only rounding errors apart.
      if (const double exact = exact_noise * survey.length; smooth.noise(n) < exact)
        return bridged.noise(n) < exact && 3 * bridged.n_parameters <= 2 * smooth.n_parameters;
      // A bulge must come free, so the joint and the point beyond it cost the straight line
      // nothing.
      return bridged.score(n, survey.given_noise) -
               (bulges ? 2 * std::log(static_cast<double>(n + 2)) : 0) <
             smooth.score(n, survey.given_noise);
    }
  } // namespace

  double
  longest_usual_gap(const Polyline &points, const Survey &survey)
  {
    return std::max(long_gap_ratio * common::median(gaps_of(points)),
                    long_gap_share * survey.length);
  }

  double
  Leg::turn_before(const Index piece) const
  {
    return std::abs(angle_from(tangent(pieces[piece - 1], 1), tangent(pieces[piece], -1)));
  }

  void
  Leg::append(const Leg &next)
  {
    direction_errors = {
      {(pieces.empty() ? next : *this).direction_errors[0], next.direction_errors[1]}};
    pieces.insert(pieces.end(), next.pieces.begin(), next.pieces.end());
    n_parameters += next.n_parameters;
    squares += next.squares;
    follows_polyline = follows_polyline || next.follows_polyline;
  }

  double
  Leg::noise(const Index n) const
  {
    return n > n_parameters ? std::sqrt(squares / static_cast<double>(n - n_parameters)) : 0;
  }

  double
  Leg::score(const Index n, const std::optional<double> noise_level) const
  {
    // The place of a joint is a parameter too.
    const auto count     = static_cast<double>(n),
               k         = static_cast<double>(n_parameters + pieces.size() - 1);
    const double misfit  = std::max(squares, count * square(least_noise));
    const double penalty = k * std::log(count + 2);
    if (noise_level)
      return misfit / square(std::max(*noise_level, least_noise)) + penalty;
    // Few residuals may be small by chance, for which Hurvich and Tsai's term makes up.
    return k + 2 > count ?
             infinity :
             count * std::log(misfit / (count - k)) + penalty + 2 * k * (k + 1) / (count - k - 1);
  }

  std::optional<Leg>
  fit_smooth_leg(const Polyline &points, const Survey &survey, const bool is_part)
  {
    PolynomialFits fits(points);
    const bool     rough = is_rough(points), few = points.size() < fewest_points_for_noise;
    const double   length = survey.length,
                 limit =
                   std::min((rough ? rough_distance : usual_distance) * length, farthest_point);
    if (survey.given_noise)
      return select(fits, survey.given_noise, length,
                    std::max(6 * survey.noise, points.size() > most_polyline_points ?
                                                 limit :
                                                 exact_distance * length));

    const auto as_exact = [&] { return select(fits, 0, length, exact_distance * length); };
    if (few && !rough && !(is_part && survey.noise > 0))
      if (auto leg = as_exact())
        return leg;
    if (auto leg =
          select(fits, few && is_part ? std::optional(survey.noise) : std::nullopt, length, limit))
      return leg;
    return as_exact();
  }

  Leg
  fit_leg(const Polyline &points, const Survey &survey, const bool is_part)
  {
    const std::optional<Leg> smooth  = fit_smooth_leg(points, survey, is_part);
    const std::optional<Leg> bridged = bridged_leg(points, survey);
    if (!smooth)
      return bridged ? *bridged : polyline_leg(points, survey);
    return bridged && !bridged->follows_polyline &&
               are_gaps_straight(*bridged, *smooth, points, survey) ?
             *bridged :
             *smooth;
  }

  Planar
  tangent(const Series &series, const double t)
  {
    return evaluate(derivative(series), t);
  }

  Polyline
  sampled(const Series &series)
  {
    const Index n_sides = series.size() > 2 ? 1024 : 1;
    Polyline    points;
    for (Index k = 0; k <= n_sides; ++k)
      points.push_back(
        evaluate(series, 2 * static_cast<double>(k) / static_cast<double>(n_sides) - 1));
    return points;
  }

  void
  move_ends(Series &series, const Planar front, const Planar back)
  {
    const Series shift = straight(front - evaluate(series, -1), back - evaluate(series, 1));
    series[0] += shift[0];
    series[1] += shift[1];
  }
} // namespace arcwave::internal
