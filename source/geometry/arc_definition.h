#pragma once

#include "geometry/condition.h"
#include "geometry/curve.h"

namespace arcwave::internal
{
  /// What an Arc holds: smooth pieces that follow each other as t runs from -1 to 1, and their
  /// boundary condition.
  struct ArcDefinition
  {
    /// A smooth arc.
    ArcDefinition(std::shared_ptr<const Curve> curve, Condition condition);

    /// Straight pieces, along which t grows in proportion to the length.
    ArcDefinition(const std::vector<Planar> &corners, Condition condition);

    /// The curve of an arc that has one piece.
    const Curve &
    curve() const;

    /// A piece, and the parameter on it.
    struct Place
    {
      Index  piece;
      double s;
    };

    /// A corner counts to the piece that begins there.
    Place
    locate(double t) const;

    /// The inverse of locate(), which is exact at the ends of a piece.
    double
    parameter(const Place &place) const;

    Planar
    point(double t) const;

    Planar
    velocity(double t) const;

    double
    length() const;

    Disc
    disc() const;

    std::vector<std::shared_ptr<const Curve>> pieces;
    /// Where each piece begins, and then 1.
    std::vector<double> breaks;
    Condition           condition;
    /// Made from corners, even if from only two.
    bool is_polyline = false;
  };

  /// The straight line from `begin` to `end`.
  std::shared_ptr<const Curve>
  make_segment(Planar begin, Planar end);

  std::vector<Disc>
  discs_of(const std::vector<ArcDefinition> &arcs);

  /// A disc that holds all the arcs.
  Disc
  enclosing_disc(const std::vector<ArcDefinition> &arcs);
} // namespace arcwave::internal
