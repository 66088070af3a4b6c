// A corner is a gap between two points where separate curves on its two sides explain the points
// far better than one smooth bend does. Runs of all lengths are tried, since noise hides a corner
// from short ones and curvature from long ones.

#include "preprocess/points/corners.h"
#include "base/common/median.h"

#include "base/dense/least_squares.h"

#include <algorithm>
#include <optional>

namespace arcwave::internal
{
  namespace
  {
    /// A turn of this size at one point is a corner, however few points there are around it.
    constexpr double abrupt_angle = 0.9;

    /// Neighbouring points, as a polynomial y(x) over their chord, which runs from -1 to 1.
    class Run
    {
    public:
      Run(const Polyline &points,
          const Index     first,
          const Index     n,
          const Index     degree,
          const Index     stride = 1)
        : begin(points[first])
        , half((points[first + (n - 1) * stride] - begin) / 2.)
        , system(n, degree + 1)
        , degree(degree)
      {
        for (Index i = 0; i < n; ++i)
          {
            const Planar point = local(points[first + i * stride]);
            if (!(std::abs(point.real()) < 1.5))
              return;
            system[i]    = point.imag();
            system(i, 0) = 1;
            for (Index m = 1; m <= degree; ++m)
              system(i, m) = system(i, m - 1) * point.real();
          }
        squares = std::norm(half) * system.solve();
      }

      /// The sum of the squared distances. It is infinite if the points double back.
      double
      misfit() const
      {
        return squares;
      }

      double
      chord() const
      {
        return 2 * magnitude(half);
      }

      /// Of a line or parabola, near a point.
      Planar
      tangent(const Planar point) const
      {
        return half * Planar(1, system[1] + (degree > 1 ? 2 * system[2] * local(point).real() : 0));
      }

      /// How far a parabola turns between its ends.
      double
      turn() const
      {
        return degree > 1 ? 2 * std::atan(2 * std::abs(system[2])) : 0;
      }

    private:
      Planar
      local(const Planar point) const
      {
        return (point - begin) / half - 1.;
      }

      Planar       begin, half;
      LeastSquares system;
      Index        degree;
      double       squares = infinity;
    };

    double
    angle_between(const Planar a, const Planar b)
    {
      return std::abs(angle_from(a, b));
    }

    /// From the median misfit of short runs, which a few corners do not disturb. Points that are
    /// closer than the noise show no direction, so the runs skip some.
    double
    local_noise(const Polyline &points)
    {
      double noise = 0;
      for (Index stride = 1; 4 * stride + 8 <= points.size(); stride *= 2)
        {
          std::vector<double> misfits, chords;
          for (Index first = 0; first + 4 * stride < points.size(); ++first)
            {
              const Run run(points, first, 5, 2, stride);
              misfits.push_back(run.misfit());
              chords.push_back(run.chord());
            }
          // The median of chi-square with two degrees of freedom is log 4.
          const double estimate = std::sqrt(common::median(misfits) / std::log(4.));
          if (noise > 0 && estimate > 2 * noise)
            break;
          noise = estimate < infinity ? estimate : 0;
          if (common::median(chords) > 15 * estimate)
            break;
        }
      return noise;
    }

    /// From the median distance of a point from the chord of its neighbours, which is 0.82 standard
    /// deviations. So few values may well give too little, and half as much again is returned.
    double
    noise_of_few(const Polyline &points)
    {
      std::vector<double> distances;
      for (Index i = 1; i + 1 < points.size(); ++i)
        distances.push_back(distance_from({points[i - 1], points[i + 1]}, points[i]));
      return 1.5 * common::median(distances) / 0.82;
    }

    /// Pixels and rounded coordinates make stairs, whose treads are exactly straight. A stair is
    /// one step that differs from the equal steps on its two sides.
    double
    noise_of_stairs(const Polyline &points)
    {
      std::vector<double> heights;
      for (Index i = 3; i < points.size(); ++i)
        {
          const Planar before = points[i - 2] - points[i - 3], after = points[i] - points[i - 1];
          if (const double height = magnitude(points[i - 1] - points[i - 2] - before);
              height > 1e-6 * magnitude(before) && magnitude(after - before) < 1e-3 * height)
            heights.push_back(height);
        }
      return heights.size() < 2 ? 0 : common::median(heights) / std::sqrt(12.);
    }

    struct Candidate
    {
      Index  point, reach, degree;
      double evidence;
    };

    /// Looks at the gap before the point `next`, with up to `reach` points on either side.
    std::optional<Candidate>
    examine(const Polyline &points,
            const Index     next,
            const Index     reach,
            const Index     degree,
            const double    noise)
    {
      const Index n_before = std::min(reach, next), n_after = std::min(reach, points.size() - next);
      const Index n = n_before + n_after, n_parameters = 2 * degree + 2;
      if (std::min(n_before, n_after) < 3 * degree - 1 || n <= n_parameters)
        return {};
      const Run before(points, next - n_before, n_before, degree),
        after(points, next, n_after, degree);
      const double kinked = before.misfit() + after.misfit();
      if (kinked == infinity || std::min(before.chord(), after.chord()) < 15 * noise)
        return {};
      const Planar gap   = (points[next - 1] + points[next]) / 2.;
      const double angle = angle_between(before.tangent(gap), after.tangent(gap));
      if (angle < std::max(least_corner_angle, (before.turn() + after.turn()) / 2))
        return {};

      // The kink must leave no more than the noise, or too little of the bend's misfit for chance.
      const double smooth   = Run(points, next - n_before, n, n > 6 ? 4 : 3).misfit();
      const auto   freedom  = static_cast<double>(n - n_parameters);
      const double by_noise = (1.5 * freedom + 4 * std::sqrt(freedom)) * square(noise);
      const double by_ratio =
        smooth < infinity ? smooth * std::min(0.02, std::pow(1e-4, 2 / freedom)) : 0;
      if (kinked > by_noise + by_ratio || smooth - kinked < 30 * square(noise) ||
          (smooth == infinity && angle < abrupt_angle))
        return {};

      // The corner is at the side of the gap that is nearer to the other side's tangent.
      const Planar step = points[next] - points[next - 1];
      const bool   late =
        angle_between(before.tangent(gap), step) < angle_between(step, after.tangent(gap));
      return Candidate{late ? next : next - 1, reach, degree,
                       freedom / (kinked / freedom + square(noise))};
    }

    /// Long runs are tried at every few gaps only.
    Index
    stride_for(const Index reach)
    {
      return 1 + reach / 32;
    }

    /// The point of the best candidate at the gaps that the stride left out.
    Index
    best_near(Candidate best, const Polyline &points, const double noise)
    {
      const Index stride = stride_for(best.reach), point = best.point;
      for (Index next = std::max(point, stride + 2) - stride;
           stride > 1 && next <= point + stride && next + 2 <= points.size(); ++next)
        if (const auto other = examine(points, next, best.reach, best.degree, noise);
            other && other->evidence > best.evidence)
          best = *other;
      return best.point;
    }
  } // namespace

  double
  estimate_noise(const Polyline &points)
  {
    if (points.size() < fewest_points_for_noise)
      return is_rough(points) ? noise_of_few(points) : 0;
    if (const double stairs = noise_of_stairs(points); stairs > 0)
      return std::max(stairs, local_noise(points));

    // Noise leaves no three points on a line, so these have short, straight legs.
    Index n_straight = 0;
    for (Index i = 1; i + 1 < points.size(); ++i)
      n_straight += std::abs(turn_at(points, i)) < least_turn ? 1 : 0;
    return 3 * n_straight > points.size() ? 0 : local_noise(points);
  }

  std::vector<Index>
  find_corners(const Polyline &points, const double noise_level)
  {
    const Index  n     = points.size();
    const double noise = std::max(noise_level, 1e-12);

    std::vector<Candidate> candidates;
    for (Index reach = 3; reach < n; reach += 1 + reach / 3)
      for (Index next = 2; next + 2 <= n; next += stride_for(reach))
        for (const Index degree : {1, 2})
          if (const auto candidate = examine(points, next, reach, degree, noise))
            candidates.push_back(*candidate);
    std::sort(candidates.begin(), candidates.end(),
              [](const Candidate &a, const Candidate &b) { return a.evidence > b.evidence; });

    for (Index i = 1; i + 1 < n; ++i)
      {
        const Planar before = points[i] - points[i - 1], after = points[i + 1] - points[i];
        if (angle_between(before, after) > abrupt_angle &&
            std::min(magnitude(before), magnitude(after)) > 20 * noise)
          candidates.push_back({i, 2, 0, 0});
      }

    std::vector<Index> corners;
    for (const Candidate &candidate : candidates)
      if (std::none_of(corners.begin(), corners.end(), [&](const Index corner) {
            return std::max(corner, candidate.point) - std::min(corner, candidate.point) <
                   candidate.reach;
          }))
        corners.push_back(best_near(candidate, points, noise));
    std::sort(corners.begin(), corners.end());
    corners.erase(std::unique(corners.begin(), corners.end()), corners.end());
    if (corners.empty())
      return corners;

    // A corner hides its neighbours from the long runs that see it best.
    std::vector<Index> all;
    corners.push_back(n - 1);
    for (Index k = 0, first = 0; k < corners.size(); first = corners[k++])
      {
        for (const Index corner : find_corners(part_of(points, first, corners[k]), noise_level))
          if (corner > 1 && first + corner + 1 < corners[k])
            all.push_back(first + corner);
        all.push_back(corners[k]);
      }
    all.pop_back();
    return all;
  }
} // namespace arcwave::internal
