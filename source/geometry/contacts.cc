#include "geometry/contacts.h"

#include "base/errors.h"

#include <algorithm>

namespace arcwave::internal
{
  namespace
  {
    /// Curves that stay together over this share of the shorter one overlap. A tangency keeps them
    /// together over the root of the touching distance, which is less.
    constexpr double overlap_share = 1e-3;

    double
    longest_contact(const double touching, const double length)
    {
      return std::max(overlap_share * length, 100 * touching);
    }

    class ContactSearch
    {
    public:
      ContactSearch(const Curve &a, const Curve &b)
        : a(a)
        , b(b)
        , shift(a.origin() - b.origin())
        , touching(touching_distance(a, b))
      {}

      Contacts
      run()
      {
        if (closest_approach({&a}, {&b}, touching, touching).distance > touching)
          return {};
        for (const double end : {-1., 1.})
          if (const Projection foot = on_b(end); foot.distance <= touching)
            add({foot.distance, end, end_or(b, foot.t)});
        for (const double end : {-1., 1.})
          if (const Projection foot = project(a, b.local_point(end) - shift);
              foot.distance <= touching && end_or(a, foot.t) != -1 && end_or(a, foot.t) != 1)
            add({foot.distance, foot.t, end});
        while (!open.empty() && !found.overlap)
          if (const Approach approach = closest_approach(open.back(), {&b}, touching, touching);
              approach.distance <= touching)
            {
              add(crossing(approach));
              close_around(approach.s);
            }
          else
            open.pop_back();
        return found;
      }

    private:
      Projection
      on_b(const double s) const
      {
        return project(b, a.local_point(s) + shift);
      }

      /// The end of a curve that cannot be told from its point t, or else t.
      double
      end_or(const Curve &curve, const double t) const
      {
        const double end = t < 0 ? -1 : 1;
        return std::abs(end - t) * magnitude(curve.velocity(end)) <= touching ? end : t;
      }

      /// Newton's method, for as long as it helps: at a tangency it does not.
      Approach
      crossing(Approach best) const
      {
        for (int iteration = 0; iteration < 8; ++iteration)
          {
            const Planar miss = b.local_point(best.t) - a.local_point(best.s) - shift;
            const Planar u = a.velocity(best.s), v = b.velocity(best.t);
            const double s = best.s + cross(miss, v) / cross(u, v);
            const double t = best.t + cross(miss, u) / cross(u, v);
            if (!(std::abs(s) <= 1 && std::abs(t) <= 1))
              break;
            const double distance = magnitude(b.local_point(t) - a.local_point(s) - shift);
            if (!(distance < best.distance))
              break;
            best = {distance, s, t};
          }
        return best;
      }

      void
      add(const Approach &contact)
      {
        if (found.overlap)
          return;
        found.points.push_back(contact);
        close_around(contact.s);
      }

      /// Takes out of the search the stretch of a around s that is still beside b.
      void
      close_around(const double s)
      {
        const double          speed   = magnitude(a.velocity(s));
        const double          longest = longest_contact(touching, std::min(a.length(), b.length()));
        std::array<double, 2> bounds{};
        for (const Index side : {0, 1})
          for (double way = 4 * touching;; way *= 2)
            {
              bounds[side] = s + (side == 0 ? -way : way) / speed;
              if (std::abs(bounds[side]) >= 1 || on_b(bounds[side]).distance > 2 * touching)
                break;
              if (way > longest)
                {
                  found.overlap = true;
                  return;
                }
            }
        std::vector<Piece> rest;
        for (const Piece &piece : open)
          {
            if (piece.begin < bounds[0])
              rest.push_back({&a, piece.begin, std::min(piece.end, bounds[0])});
            if (piece.end > bounds[1])
              rest.push_back({&a, std::max(piece.begin, bounds[1]), piece.end});
          }
        open = std::move(rest);
      }

      const Curve &a, &b;
      /// From points of a to those of b, each relative to its origin.
      Planar shift;
      double touching;
      /// The parts of a that may hold further contacts.
      std::vector<Piece> open{{&a}};
      Contacts           found;
    };
  } // namespace

  double
  touching_distance(const Curve &curve)
  {
    return std::max(touching_share * curve.length(), 10 * curve.uncertainty());
  }

  double
  touching_distance(const Curve &a, const Curve &b)
  {
    return std::max(std::min(touching_distance(a), touching_distance(b)),
                    10 * std::max(a.uncertainty(), b.uncertainty()));
  }

  double
  overlap_angle(const double touching, const double length)
  {
    return 2 * touching / longest_contact(touching, length);
  }

  Contacts
  find_contacts(const Curve &a, const Curve &b)
  {
    return ContactSearch(a, b).run();
  }

  std::string
  describe_place(const Planar point, const double length)
  {
    const double step = std::pow(10., std::floor(std::log10(length)) - 4);
    return concatenate(
      step * Planar(std::round(point.real() / step) + 0., std::round(point.imag() / step) + 0.));
  }
} // namespace arcwave::internal
