#include "geometry/polyline.h"

#include <algorithm>
#include <numeric>

namespace arcwave::internal
{
  namespace
  {
    double
    distance_from_segment(const Planar begin, const Planar end, const Planar point)
    {
      const Planar step  = end - begin;
      const double share = step == 0. ? 0 : dot(point - begin, step) / dot(step, step);
      return magnitude(point - begin - std::clamp(share, 0., 1.) * step);
    }
  } // namespace

  double
  angle_from(const Planar a, const Planar b)
  {
    return std::atan2(cross(a, b), dot(a, b));
  }

  double
  turn_at(const Polyline &points, const Index point)
  {
    return angle_from(points[point] - points[point - 1], points[point + 1] - points[point]);
  }

  std::vector<double>
  gaps_of(const Polyline &points)
  {
    std::vector<double> gaps(points.size() - 1);
    for (Index i = 0; i < gaps.size(); ++i)
      gaps[i] = magnitude(points[i + 1] - points[i]);
    return gaps;
  }

  double
  length_of(const Polyline &points)
  {
    const std::vector<double> gaps = gaps_of(points);
    return std::accumulate(gaps.begin(), gaps.end(), 0.);
  }

  double
  distance_from(const Polyline &points, const Planar point)
  {
    double least = infinity;
    for (Index i = 1; i < points.size(); ++i)
      least = std::min(least, distance_from_segment(points[i - 1], points[i], point));
    return least;
  }

  Polyline
  part_of(const Polyline &points, const Index first, const Index last)
  {
    return {&points[first], &points[last] + 1};
  }

  Polyline
  simplified(const Polyline &points, const double tolerance)
  {
    Polyline           kept{points[0]};
    std::vector<Index> ends{points.size() - 1};
    for (Index first = 0; !ends.empty();)
      {
        Index  farthest = first;
        double largest  = tolerance;
        for (Index i = first + 1; i < ends.back(); ++i)
          if (const double distance =
                distance_from_segment(points[first], points[ends.back()], points[i]);
              distance > largest)
            {
              largest  = distance;
              farthest = i;
            }
        if (farthest > first)
          ends.push_back(farthest);
        else
          {
            first = ends.back();
            ends.pop_back();
            kept.push_back(points[first]);
          }
      }
    return kept;
  }

  bool
  is_rough(const Polyline &points)
  {
    // With noise alone, 73% of the turns have the other sign than the one before.
    Index n_changes = 0;
    for (Index i = 2; i + 1 < points.size(); ++i)
      if (const double before = turn_at(points, i - 1), here = turn_at(points, i);
          before * here < 0 && std::min(std::abs(before), std::abs(here)) > least_turn)
        ++n_changes;
    return points.size() >= 5 && 2 * n_changes + 3 >= points.size();
  }
} // namespace arcwave::internal
