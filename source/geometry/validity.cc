#include "geometry/validity.h"

#include "base/errors.h"
#include "geometry/cluster_tree.h"
#include "geometry/distance.h"

#include <algorithm>

namespace arcwave::internal
{
  namespace
  {
    /// Gaps below this count as touching. No degree within the limits could resolve them.
    double
    touching_distance(const Curve &curve)
    {
      return std::max(1e-9 * curve.length(), 10 * curve.uncertainty());
    }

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

    /// Calls `visit` for the pairs of discs that come within `margin` of each other.
    void
    for_each_close_pair(const std::vector<Disc>                 &discs,
                        const double                             margin,
                        const std::function<void(Index, Index)> &visit)
    {
      const ClusterTree tree(discs, 4);
      tree.for_each_pair(
        [&](const Index a, const Index b) { return gap(tree[a].disc, tree[b].disc) > margin; },
        [&](const Index i, const Index j) {
          if (gap(discs[i], discs[j]) <= margin)
            visit(i, j);
        });
    }
  } // namespace

  void
  check_open_arc(const Curve &curve)
  {
    if (!(curve.length() > std::max(1e4 * curve.uncertainty(), 1e-30)))
      reject("the curve has no length, or too little for the digits of its coordinates");
    const double touching = touching_distance(curve);
    if (magnitude(curve.local_point(1) - curve.local_point(-1)) <= touching)
      reject("the curve is closed: both of its ends are at ", curve.point(1));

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
      if (j == i + 1)
        return;
      const Approach approach = closest_approach(pieces[i], pieces[j], touching, touching);
      if (approach.distance <= touching)
        reject("the curve loops: it meets itself at t = ", rounded(approach.s),
               " and t = ", rounded(approach.t));
    });
  }

  void
  check_disjoint(const std::vector<Scatterer> &arcs)
  {
    std::vector<Disc> discs = discs_of(arcs);
    for (Index i = 0; i < arcs.size(); ++i)
      discs[i].radius += touching_distance(*arcs[i].curve);

    for_each_close_pair(discs, 0, [&](const Index i, const Index j) {
      const Curve   &a        = *arcs[i].curve;
      const Curve   &b        = *arcs[j].curve;
      const double   touching = std::max(std::min(touching_distance(a), touching_distance(b)),
                                         10 * std::max(a.uncertainty(), b.uncertainty()));
      const Approach approach = closest_approach({&a}, {&b}, touching, touching);
      if (approach.distance > touching)
        return;
      const double step =
        std::pow(10., std::floor(std::log10(std::min(a.length(), b.length()))) - 4);
      const Planar place = a.point(approach.s) / step;
      reject("arcs ", i, " and ", j, " cross, touch or overlap at ",
             step * Planar(std::round(place.real()) + 0., std::round(place.imag()) + 0.));
    });
  }
} // namespace arcwave::internal
