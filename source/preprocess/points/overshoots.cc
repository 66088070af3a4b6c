// A bulge is believed if it is slight, if the line turns that way at both ends of its gap, or if a
// fit of another degree has it too. A overshoot is none of these: it changes with the degree.

#include "preprocess/points/overshoots.h"

#include "base/dense/least_squares.h"
#include "preprocess/points/corners.h"

#include <algorithm>
#include <array>
#include <utility>

namespace arcwave::internal
{
  namespace
  {
    /// A tip that turns by this angle changes K_II by about 1% of K_I.
    constexpr double slight_hook = 1.5 * pi / 180;

    /// Points show a direction if they are so many times the noise apart.
    constexpr double least_span = 8;

    /// The curvature within a gap may be so many times the lesser of those at its ends.
    constexpr double curvature_margin = 1.5;

    /// A turn says nothing of a gap beyond so many times the length of its neighbours.
    constexpr double reach_of_a_turn = 3;

    /// A polynomial of degree d resolves 1 / d of its length in the middle, and 1 / d^2 at its
    /// ends. From this degree on, that lets noise turn its tips.
    constexpr Index least_hooking_degree = 6;

    /// Two fits agree if they differ by this share of a bulge or hook.
    constexpr double agreement = 0.1;

    std::vector<double>
    sorted(std::vector<double> values)
    {
      std::sort(values.begin(), values.end());
      return values;
    }

    /// The feet of a fit's points, and how it runs between them.
    class Course
    {
    public:
      explicit Course(const PolynomialFit &fit)
        : Course(fit, fit.t)
      {}

      /// With only those feet that are at the parameters t.
      Course(const PolynomialFit &fit, std::vector<double> parameters)
        : fit(fit)
        , t(sorted(std::move(parameters)))
        , feet(evaluate(fit.series, t))
        , gaps(gaps_of(feet))
      {}

      /// How far the curve leaves the chord of a gap, to the right and to the left.
      std::array<double, 2>
      bulge(const Index gap) const
      {
        std::array<double, 2> sides{};
        for (int k = -3; k <= 3 && gaps[gap] > 0; ++k)
          {
            const Planar point  = evaluate(fit.series, between(t[gap], t[gap + 1], k / 4.));
            const double offset = cross(feet[gap + 1] - feet[gap], point - feet[gap]) / gaps[gap];
            sides               = {{std::max(sides[0], -offset), std::max(sides[1], offset)}};
          }
        return sides;
      }

      /// How much of a gap the turns at its ends speak for.
      double
      reach(const Index gap) const
      {
        return reach_of_a_turn *
               std::max(gap > 0 ? gaps[gap - 1] : 0, gap + 1 < gaps.size() ? gaps[gap + 1] : 0);
      }

      /// The largest bulge for which the turns at the two nearest inner points give reason.
      double
      expected_bulge(const Index gap) const
      {
        const Index last = feet.size() - 2;
        if (last == 0)
          return 0;
        const Index  first = std::clamp<Index>(gap, 1, std::max<Index>(last - 1, 1));
        const double a = curvature(first), b = curvature(std::min(first + 1, last));
        const double span = std::min(gaps[gap], reach(gap));
        return a * b > 0 ?
                 curvature_margin * std::min(std::abs(a), std::abs(b)) * square(span) / 8 :
                 0;
      }

      Index
      gap_at(const double end) const
      {
        return end < 0 ? 0 : gaps.size() - 1;
      }

      Planar
      tangent(const double end) const
      {
        return evaluate(derivative(fit.series), end);
      }

      /// The angle between the tangent at an end and the chord of the gap there.
      double
      hook(const double end) const
      {
        return std::abs(angle_from(feet[gap_at(end) + 1] - feet[gap_at(end)], tangent(end)));
      }

      const PolynomialFit      &fit;
      const std::vector<double> t;
      const Polyline            feet;
      const std::vector<double> gaps;

    private:
      double
      curvature(const Index point) const
      {
        return 2 * turn_at(feet, point) / (gaps[point - 1] + gaps[point] + epsilon);
      }
    };

    /// The fits with which `fit` can be compared. They are two degrees away, since symmetric points
    /// make no use of every other degree. Two that both interpolate would agree without a reason.
    std::vector<Course>
    witnesses(const PolynomialFit &fit, PolynomialFits &fits)
    {
      const Index         n = fits.points.size();
      std::vector<Course> result;
      for (const Index degree :
           {std::min(fit.degree() + 2, n - 1), std::max<Index>(fit.degree(), 2) - 2})
        if (const PolynomialFit *other = fits.get(fit.family, degree);
            other != nullptr && degree != fit.degree() &&
            std::min(fit.n_parameters(), other->n_parameters()) < n)
          result.emplace_back(*other);
      return result;
    }

    /// The four feet next to an end that are far enough apart to show directions.
    Course
    approach(const Course &course, const double end)
    {
      const Index         n = course.t.size();
      std::vector<double> t{end};
      for (Index k = 1; k < n && t.size() < 4; ++k)
        if (const Index i = end < 0 ? k : n - 1 - k;
            k + 1 == n || magnitude(course.feet[i] - evaluate(course.fit.series, t.back())) >
                            least_span * course.fit.rms_distance)
          t.push_back(course.t[i]);
      return {course.fit, t};
    }

    /// By how little the direction of a tip changes with the degree, or `most` if that is less.
    double
    least_change(const Course &course, PolynomialFits &fits, const double end, double most)
    {
      for (const Course &other : witnesses(course.fit, fits))
        most = std::min(most, std::abs(angle_from(other.tangent(end), course.tangent(end))));
      return most;
    }
  } // namespace

  bool
  overshoots(const PolynomialFit &fit, PolynomialFits &fits, const double length)
  {
    const Course course(fit);
    const Index  n      = fit.t.size();
    const double slight = slight_bulge * length;
    // Three or four points have too few turns to confirm each other.
    const double large = (n < 5 ? 0.5 : 1) * large_bulge * length - fit.largest_distance;
    std::optional<std::vector<Course>> others;
    for (Index gap = 0; gap + 1 < n; ++gap)
      {
        const std::array<double, 2> bulge = course.bulge(gap);
        const double                size  = std::max(bulge[0], bulge[1]);
        if (size <= std::clamp(large, slight, slight + course.expected_bulge(gap)))
          continue;
        if (size > large && fit.n_parameters() + 2 > n)
          return true;
        // Points that do show so much of a gap make the fits agree about as well as they are
        // fitted.
        const bool is_bold =
          size > large || (course.gaps[gap] > course.reach(gap) && n >= fewest_points_for_noise);
        const double tolerance =
          is_bold ? std::min({slight, agreement * size, 1e-3 * size + 10 * fit.rms_distance}) :
                    agreement * size;
        if (!others)
          others.emplace(witnesses(fit, fits));
        if (std::none_of(others->begin(), others->end(), [&](const Course &other) {
              const std::array<double, 2> theirs = other.bulge(gap);
              return std::abs(theirs[0] - bulge[0]) + std::abs(theirs[1] - bulge[1]) < tolerance;
            }))
          return true;
      }
    return false;
  }

  double
  unexplained_hook(const PolynomialFit &fit, PolynomialFits &fits)
  {
    const Course course(fit);
    double       largest = 0;
    for (const double end : {-1., 1.})
      {
        // A circle leaves its chord at the angle 4 bulge / chord.
        const Course near = approach(course, end);
        const Index  gap  = near.gap_at(end);
        const double hook = near.hook(end);
        const double excess =
          hook - slight_hook - 4 * near.expected_bulge(gap) / (near.gaps[gap] + epsilon);
        if (excess > largest &&
            least_change(course, fits, end, pi) > slight_hook + agreement * hook)
          largest = excess;
      }
    return largest;
  }

  PolynomialFit
  with_steady_tips(const PolynomialFit &fit,
                   PolynomialFits      &fits,
                   const double         noise,
                   const double         length)
  {
    // Each end may cost as much as two parameters do in Schwarz's criterion.
    const auto            n     = static_cast<double>(fit.t.size());
    const double          price = 2 * std::log(n + 2) * square(noise) / n;
    PolynomialFit         best  = fit;
    std::array<double, 2> spans{};
    for (const Index end : {0, 1})
      if (fit.degree() >= least_hooking_degree &&
          direction_error(fit, fits, noise, end == 0 ? -1 : 1) > 2 * slight_hook)
        for (const double share : {1., 0.5, 0.25, 0.125})
          {
            spans[end]       = share * pi / static_cast<double>(fit.degree());
            const auto other = with_straight_ends(fit, fits.points, spans);
            if (other && square(other->rms_distance) < square(best.rms_distance) + price &&
                !overshoots(*other, fits, length))
              {
                best = *other;
                break;
              }
            spans[end] = 0;
          }
    return best;
  }

  double
  direction_error(const PolynomialFit &fit,
                  PolynomialFits      &fits,
                  const double         noise,
                  const double         end)
  {
    const Course course(fit);
    const Index  n = fit.t.size();

    // The noise moves the curve sideways by a polynomial. That has one term more than the fit,
    // since the noise may hide as much of the shape.
    const Index         n_terms = std::min(fit.degree() + 2, n);
    LeastSquares        system(n, n_terms);
    std::vector<double> slopes(n_terms);
    for (Index m = 0; m < n_terms; ++m)
      {
        const auto order = static_cast<double>(m);
        slopes[m]        = square(order) * (m % 2 == 0 ? end : 1);
        for (Index i = 0; i < n; ++i)
          system(i, m) = std::cos(order * std::acos(std::clamp(fit.t[i], -1., 1.)));
      }
    if (system.solve() == infinity)
      return pi / 2;
    const double by_noise =
      noise * std::sqrt(system.variance(slopes)) / magnitude(course.tangent(end));

    // No residual shows how the curve crosses the last gap.
    const double by_degree = least_change(course, fits, end, course.hook(end));

    // The last point may lie farther off than the noise allows.
    const Index  gap   = course.gap_at(end);
    const Planar chord = fits.points[gap + 1] - fits.points[gap];
    const double miss  = std::abs(angle_from(course.feet[gap + 1] - course.feet[gap], chord));
    const double by_miss =
      miss * magnitude(chord) > 5 * noise && course.gaps[gap] > 5 * noise ? miss : 0;
    return std::min(std::max({by_noise, by_degree, by_miss}), pi / 2);
  }
} // namespace arcwave::internal
