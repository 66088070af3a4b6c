#pragma once

#include "base/spectral/chebyshev.h"
#include "geometry/polyline.h"

#include <array>
#include <map>
#include <optional>

namespace arcwave::internal
{
  /// A polynomial curve with the least orthogonal distances from points of order 1.
  struct PolynomialFit
  {
    /// A graph over the line between its ends has half the freedom of a general curve.
    enum Family
    {
      graph,
      general
    };

    Family family;
    Series series;
    /// Of the feet of the points.
    std::vector<double> t;
    double              rms_distance     = 0;
    double              largest_distance = 0;

    Index
    degree() const
    {
      return series.size() - 1;
    }

    /// Of the 2 (degree + 1) coefficients of a general curve, two only place the ends along it.
    Index
    n_parameters() const
    {
      return family == graph ? degree() + 1 : 2 * degree();
    }
  };

  /// The fit made again, and held nearly straight over these lengths of the parameter at its ends.
  std::optional<PolynomialFit>
  with_straight_ends(PolynomialFit fit, const Polyline &points, const std::array<double, 2> &spans);

  /// The fits of all degrees to one set of points, each made when it is first asked for.
  class PolynomialFits
  {
  public:
    /// The points must outlive this object.
    explicit PolynomialFits(const Polyline &points);

    /// Null if the points are too few, or the curve loops or comes to a stop between them.
    const PolynomialFit *
    get(PolynomialFit::Family family, Index degree);

    const Polyline &points;

  private:
    std::vector<double> along_curve, along_line;
    std::map<std::pair<PolynomialFit::Family, Index>, std::optional<PolynomialFit>> made;
  };

  /// Distances below this are rounding errors.
  constexpr double least_noise = 1e-14;
} // namespace arcwave::internal
