#pragma once

#include "geometry/curve.h"

namespace arcwave::internal
{
  /// Traction over opening, across a crack and along it. Pulses make it complex.
  struct FaceStiffness
  {
    Complex normal, shear;

    bool
    is_zero() const
    {
      return normal == 0. && shear == 0.;
    }
  };

  /// What an Arc holds: smooth pieces that follow each other as t runs from -1 to 1, and the law
  /// of their faces.
  struct ArcDefinition
  {
    /// A smooth arc.
    ArcDefinition(std::shared_ptr<const Curve> curve, ArcKind kind);

    /// Straight pieces, along which t grows in proportion to the length.
    ArcDefinition(const std::vector<Planar> &corners, ArcKind kind);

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
    ArcKind             kind;
    /// A hole is a closed crack whose inside is not part of the solid.
    bool is_hole = false;
    /// A crack that is not the user's, from geometry/collars.h or coupling/mouths.h. Its ends are
    /// no tips, and no load acts on it.
    bool is_collar = false;
    /// Made from corners, even if from only two.
    bool          is_polyline = false;
    FaceStiffness stiffness;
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
