#pragma once

#include "geometry/curve.h"

namespace arcwave::internal
{
  /// The part of a curve between two parameters.
  struct Piece
  {
    const Curve *curve;
    double       begin = -1;
    double       end   = 1;
  };

  /// Where two things come closest: at the parameter s of the first and t of the second.
  struct Approach
  {
    double distance;
    double s;
    double t;
  };

  /// The distance is at most 10% too large. The search ends early once it finds a distance below
  /// `contact`, or knows that there is none below `horizon`.
  Approach
  closest_approach(const Piece &first,
                   const Piece &second,
                   double       contact,
                   double       horizon = infinity);

  /// The point of a curve that is nearest to `local`, a point relative to the curve's origin.
  struct Projection
  {
    double distance;
    double t;
  };

  /// The distance is at most 10% too large, and exact unless two parts of the curve compete.
  Projection
  project(const Piece &piece, Planar local);

  inline Projection
  project(const Curve &curve, const Planar local)
  {
    return project(Piece{&curve}, local);
  }

  /// Points and curves closer to a curve than this cannot be told from it.
  double
  contact_distance(const Curve &curve);

  bool
  touches(const Curve &curve, Planar point);
} // namespace arcwave::internal
