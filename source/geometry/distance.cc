#include "geometry/distance.h"

#include <algorithm>
#include <array>
#include <queue>

// Branch and bound: a piece stays within |r''| h^2 / 8 of its chord, so the distance between chords
// bounds that between pieces.

namespace arcwave::internal
{
  namespace
  {
    /// A piece with its end points. Without a curve, it is a single point.
    struct Chord
    {
      Piece piece;
      /// Added to the curve's local points.
      Planar shift;
      Planar from, to;

      static Chord
      of(const Piece &piece, const Planar shift)
      {
        return {piece, shift, shift + piece.curve->local_point(piece.begin),
                shift + piece.curve->local_point(piece.end)};
      }

      double
      sag() const
      {
        return piece.curve != nullptr ?
                 piece.curve->max_acceleration() * square(piece.end - piece.begin) / 8 :
                 0;
      }

      double
      parameter(const double fraction) const
      {
        return piece.begin + fraction * (piece.end - piece.begin);
      }

      Planar
      point(const double fraction) const
      {
        return piece.curve != nullptr ? shift + piece.curve->local_point(parameter(fraction)) :
                                        from;
      }

      /// The fraction of the chord at which it is nearest to a point.
      double
      foot(const Planar point) const
      {
        const Planar along = to - from;
        return along == Planar() ? 0 :
                                   std::clamp(dot(point - from, along) / dot(along, along), 0., 1.);
      }

      std::array<Chord, 2>
      halves() const
      {
        const Planar middle = point(0.5);
        return {{{{piece.curve, piece.begin, parameter(0.5)}, shift, from, middle},
                 {{piece.curve, parameter(0.5), piece.end}, shift, middle, to}}};
      }
    };

    /// The closest approach of two straight chords, with fractions in the place of parameters.
    Approach
    approach_of_chords(const Chord &a, const Chord &b)
    {
      const Planar u = a.to - a.from;
      const Planar v = b.to - b.from;
      Approach     best{infinity, 0, 0};
      const auto   consider = [&](const double s, const double t) {
        const double distance = magnitude(a.from + s * u - b.from - t * v);
        if (distance < best.distance)
          best = {distance, s, t};
      };
      consider(0, b.foot(a.from));
      consider(1, b.foot(a.to));
      consider(a.foot(b.from), 0);
      consider(a.foot(b.to), 1);
      if (const double area = cross(u, v); area != 0)
        {
          const double s = std::clamp(cross(b.from - a.from, v) / area, 0., 1.);
          consider(s, b.foot(a.from + s * u));
        }
      return best;
    }

    Approach
    search(const Chord &first, const Chord &second, const double contact, const double horizon)
    {
      struct Candidate
      {
        double bound;
        Chord  a, b;

        bool
        operator<(const Candidate &other) const
        {
          return bound > other.bound;
        }
      };

      Approach                       best{infinity, 0, 0};
      std::priority_queue<Candidate> queue;
      const auto                     promising = [&](const double bound) {
        return bound < std::min(horizon, best.distance / 1.1);
      };
      const auto visit = [&](const Chord &a, const Chord &b) {
        const Approach chords = approach_of_chords(a, b);
        const double   sag    = a.sag() + b.sag();
        if (best.distance < infinity && !promising(chords.distance - sag))
          return;
        const double distance = magnitude(a.point(chords.s) - b.point(chords.t));
        if (distance < best.distance)
          best = {distance, a.parameter(chords.s), b.parameter(chords.t)};
        if (sag > 0.01 * contact && promising(chords.distance - sag))
          // Among pairs that may touch, the smallest go first: that finds an overlap at once.
          queue.push({chords.distance > sag ? chords.distance - sag : -1 / sag, a, b});
      };

      visit(first, second);
      while (!queue.empty() && best.distance > contact && promising(queue.top().bound))
        {
          const Candidate top = queue.top();
          queue.pop();
          if (top.a.sag() > top.b.sag())
            for (const Chord &half : top.a.halves())
              visit(half, top.b);
          else
            for (const Chord &half : top.b.halves())
              visit(top.a, half);
        }
      return best;
    }
  } // namespace

  Approach
  closest_approach(const Piece &first,
                   const Piece &second,
                   const double contact,
                   const double horizon)
  {
    return search(Chord::of(first, 0),
                  Chord::of(second, second.curve->origin() - first.curve->origin()), contact,
                  horizon);
  }

  Projection
  project(const Piece &piece, const Planar local)
  {
    const Curve   &curve = *piece.curve;
    const Approach found = search(Chord{{nullptr}, 0, local, local}, Chord::of(piece, 0),
                                  0.1 * contact_distance(curve), infinity);
    Projection     best{found.distance, found.t};
    for (int iteration = 0; iteration < 8; ++iteration)
      {
        const Planar offset    = curve.local_point(best.t) - local;
        const Planar velocity  = curve.velocity(best.t);
        const double convexity = dot(velocity, velocity) + dot(offset, curve.acceleration(best.t));
        if (!(convexity > 0))
          break;
        const double t =
          std::clamp(best.t - dot(offset, velocity) / convexity, piece.begin, piece.end);
        const double distance = magnitude(curve.local_point(t) - local);
        if (!(distance < best.distance))
          break;
        best = {distance, t};
      }
    return best;
  }

  double
  contact_distance(const Curve &curve)
  {
    return std::max(1e-13 * curve.length(), 2 * curve.uncertainty());
  }

  bool
  touches(const Curve &curve, const Planar point)
  {
    const Planar local = point - curve.origin();
    return magnitude(local) < 2 * curve.disc().radius &&
           project(curve, local).distance <= contact_distance(curve);
  }
} // namespace arcwave::internal
