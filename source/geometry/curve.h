#pragma once

#include "base/nodes.h"
#include "base/parallel/cache.h"
#include "base/spectral/chebyshev.h"

#include <functional>
#include <memory>

namespace arcwave::internal
{
  struct Disc
  {
    Planar centre;
    double radius = 0;
  };

  /// A smooth curve r(t) on [-1, 1], held as a Chebyshev series about an origin of its own, so that
  /// chords keep their digits far from (0, 0).
  class Curve
  {
  public:
    /// `uncertainty` is the distance within which the curve is known.
    Curve(Planar origin, Series local, double uncertainty);

    /// Samples a function until its series is resolved. Rejects one that is not finite or smooth.
    static std::shared_ptr<const Curve>
    interpolate(const std::function<Planar(double)> &function);

    Planar
    origin() const
    {
      return bounds.centre;
    }

    /// A disc about origin() that holds the curve.
    const Disc &
    disc() const
    {
      return bounds;
    }

    /// The series of r(t) - origin().
    const Series &
    series() const
    {
      return position;
    }

    Planar
    local_point(const double t) const
    {
      return evaluate(position, t);
    }

    Planar
    point(const double t) const
    {
      return origin() + local_point(t);
    }

    Planar
    velocity(const double t) const
    {
      return evaluate(first_derivative, t);
    }

    Planar
    acceleration(const double t) const
    {
      return evaluate(second_derivative, t);
    }

    double
    length() const
    {
      return arc_length;
    }

    double
    max_speed() const
    {
      return largest_speed;
    }

    double
    max_acceleration() const
    {
      return largest_acceleration;
    }

    double
    uncertainty() const
    {
      return known_within;
    }

    /// The curve at the n Gauss-Chebyshev nodes, relative to origin().
    const Nodes &
    nodes(Index n) const;

    /// The number of modes that resolves, to `accuracy`, any wave along the curve whose sources
    /// keep the given distance. It is a bound, and a generous one for sources near a tip.
    double
    bandwidth(double wavenumber, double distance, double accuracy) const;

    /// An estimate of the modes that one source adds, which lies at `offset` from the point t. It
    /// comes from the complex parameter at which the tangent meets the source.
    double
    modes_for_source(double t, Planar offset, double accuracy) const;

  private:
    /// With t = cos(theta), the curve continued to |Im theta| = width strays this far from itself.
    struct Strip
    {
      double width;
      double reach;
    };

    void
    measure_strips();

    Series              position, first_derivative, second_derivative;
    Disc                bounds;
    double              known_within;
    double              arc_length           = 0;
    double              largest_speed        = 0;
    double              largest_acceleration = 0;
    std::vector<Strip>  strips;
    Cache<Index, Nodes> samplings;
  };

} // namespace arcwave::internal
