#include "geometry/arc_definition.h"

#include "base/errors.h"
#include "base/invariant.h"
#include "geometry/disc_tree.h"

#include <algorithm>

namespace arcwave::internal
{
  ArcDefinition::ArcDefinition(std::shared_ptr<const Curve> curve, const Condition condition)
    : pieces{std::move(curve)}
    , breaks{-1, 1}
    , condition(condition)
  {}

  ArcDefinition::ArcDefinition(const std::vector<Planar> &corners, const Condition condition)
    : breaks{0}
    , condition(condition)
    , is_polyline(true)
  {
    ARCWAVE_ASSERT(corners.size() >= 2);
    for (Index k = 1; k < corners.size(); ++k)
      {
        pieces.push_back(make_segment(corners[k - 1], corners[k]));
        breaks.push_back(breaks.back() + pieces.back()->length());
      }
    const double total = breaks.back();
    for (double &t : breaks)
      t = 2 * (t / total) - 1;
  }

  const Curve &
  ArcDefinition::curve() const
  {
    ARCWAVE_ASSERT(pieces.size() == 1);
    return *pieces[0];
  }

  ArcDefinition::Place
  ArcDefinition::locate(const double t) const
  {
    if (pieces.size() == 1)
      return {0, t};
    const Index piece =
      std::upper_bound(breaks.begin() + 1, breaks.end() - 1, t) - breaks.begin() - 1;
    return {piece, 2 * ((t - breaks[piece]) / (breaks[piece + 1] - breaks[piece])) - 1};
  }

  double
  ArcDefinition::parameter(const Place &place) const
  {
    return between(breaks[place.piece], breaks[place.piece + 1], place.s);
  }

  Planar
  ArcDefinition::point(const double t) const
  {
    const Place place = locate(t);
    return pieces[place.piece]->point(place.s);
  }

  Planar
  ArcDefinition::velocity(const double t) const
  {
    const auto [piece, s] = locate(t);
    return pieces[piece]->velocity(s) * (2 / (breaks[piece + 1] - breaks[piece]));
  }

  double
  ArcDefinition::length() const
  {
    double sum = 0;
    for (const auto &piece : pieces)
      sum += piece->length();
    return sum;
  }

  Disc
  ArcDefinition::disc() const
  {
    std::vector<Disc> discs;
    discs.reserve(pieces.size());
    for (const auto &piece : pieces)
      discs.push_back(piece->disc());
    return enclosing_disc(discs);
  }

  std::shared_ptr<const Curve>
  make_segment(const Planar begin, const Planar end)
  {
    const double size = std::abs(begin) + std::abs(end);
    if (!(size <= 1e30))
      reject("the segment is not finite, or beyond the largest coordinate, 1e30");
    const Planar half = 0.5 * (end - begin);
    return std::make_shared<const Curve>(begin, Series{half, half}, epsilon * size / 2);
  }

  std::vector<Disc>
  discs_of(const std::vector<ArcDefinition> &arcs)
  {
    std::vector<Disc> discs;
    discs.reserve(arcs.size());
    for (const ArcDefinition &arc : arcs)
      discs.push_back(arc.disc());
    return discs;
  }

  Disc
  enclosing_disc(const std::vector<ArcDefinition> &arcs)
  {
    return enclosing_disc(discs_of(arcs));
  }
} // namespace arcwave::internal
