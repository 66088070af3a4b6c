#include "geometry/validity.h"

#include "base/errors.h"
#include "geometry/contacts.h"
#include "geometry/disc_tree.h"

#include <algorithm>

namespace arcwave::internal
{
  namespace
  {

    /// Parameters in messages are rounded, since the searches stop short of the exact place.
    double
    rounded(const double t)
    {
      return std::round(1000 * t) / 1000 + 0.;
    }

    /// Cuts a curve into pieces along each of which the tangent stays within 30 degrees of its
    /// middle direction. Such a piece cannot meet itself or its neighbour. Near a cusp there are
    /// none.
    void
    cut_into_flat_pieces(const Piece &piece, std::vector<Piece> &pieces)
    {
      const Curve &curve  = *piece.curve;
      const double middle = (piece.begin + piece.end) / 2;
      const double speed  = magnitude(curve.velocity(middle));
      if (speed < 1e-4 * curve.max_speed())
        reject("the curve has a cusp, or its parameter comes to a stop, near t = ",
               std::round(50 * middle) / 50 + 0.);
      if (curve.max_acceleration() * (piece.end - piece.begin) <= speed)
        return pieces.push_back(piece);
      cut_into_flat_pieces({&curve, piece.begin, middle}, pieces);
      cut_into_flat_pieces({&curve, middle, piece.end}, pieces);
    }

    void
    check_length(const Curve &curve)
    {
      if (!(curve.length() > std::max(1e4 * curve.uncertainty(), 1e-30)))
        reject("the curve has no length, or too little for the digits of its coordinates");
    }

    void
    check_simple(const Curve &curve, const bool closed)
    {
      const double       touching = touching_distance(curve);
      std::vector<Piece> pieces;
      cut_into_flat_pieces({&curve}, pieces);
      std::vector<Disc> discs;
      for (const Piece &piece : pieces)
        {
          const double middle = (piece.begin + piece.end) / 2;
          discs.push_back({curve.local_point(middle),
                           0.75 * magnitude(curve.velocity(middle)) * (piece.end - piece.begin)});
        }
      for_each_close_pair(discs, touching, [&](const Index i, const Index j) {
        if (j == i + 1 || (closed && i == 0 && j + 1 == pieces.size()))
          return;
        const Approach approach = closest_approach(pieces[i], pieces[j], touching, touching);
        if (approach.distance <= touching)
          reject("the curve loops: it meets itself at t = ", rounded(approach.s),
                 " and t = ", rounded(approach.t));
      });
    }

  } // namespace

  void
  check_open_arc(const Curve &curve)
  {
    check_length(curve);
    if (magnitude(curve.local_point(1) - curve.local_point(-1)) <= touching_distance(curve))
      reject("the curve is closed: both of its ends are at ", curve.point(1),
             "; make it a hole, or cut it in two");
    check_simple(curve, false);
  }

  void
  check_closed_curve(const Curve &curve)
  {
    check_length(curve);
    if (const double opening = magnitude(curve.local_point(1) - curve.local_point(-1));
        opening > touching_distance(curve))
      reject("the hole is not closed: its ends at ", curve.point(-1), " and ", curve.point(1),
             " are ", opening, " apart");
    check_simple(curve, true);
  }

  void
  check_polyline(const ArcDefinition &arc)
  {
    std::vector<Disc> discs;
    for (const auto &piece : arc.pieces)
      {
        if (!(piece->length() >
              std::max({100 * piece->uncertainty(), 1e-12 * arc.length(), 1e-30})))
          reject("two points in a row are the same, or too close for the digits of their "
                 "coordinates, at ",
                 piece->point(-1));
        discs.push_back({piece->origin(), piece->disc().radius + touching_distance(*piece)});
      }
    for_each_close_pair(discs, 0, [&](const Index i, const Index j) {
      const Contacts contacts   = find_contacts(*arc.pieces[i], *arc.pieces[j]);
      const bool     neighbours = j == i + 1 || (i == 0 && j + 1 == discs.size());
      if (contacts.overlap || (arc.condition.is_wall() && !neighbours && !contacts.points.empty()))
        reject(
          contacts.overlap ? "the line runs back along itself from " :
                             "the hole crosses or touches itself at ",
          describe_place(arc.pieces[i]->point(contacts.points.back().s), arc.pieces[i]->length()));
    });
  }
} // namespace arcwave::internal
