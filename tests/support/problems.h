#pragma once

// Arcs and shorthands that the solver's tests and the benchmarks share.

#include "support/arcs.h"

#include <arcwave/scattering_problem.h>

namespace arcwave::testing
{
  using Complex = std::complex<double>;
  using Shape   = std::function<Planar(double)>;

  inline dealii::Point<2>
  as_point(const Planar z)
  {
    return {z.real(), z.imag()};
  }

  inline Arc
  arc_of(const ArcKind kind, const Shape &shape)
  {
    return {kind, [&](const double t) { return as_point(shape(t)); }};
  }

  inline Planar
  segment(const double t)
  {
    return t;
  }

  inline Planar
  semicircle(const double t)
  {
    return std::polar(1., pi / 2 * (t + 1));
  }

  inline Planar
  spiral(const double t)
  {
    return std::polar(std::exp(t), 5 * t);
  }

  /// Two cracks and a rigid arc, each carried along by a map of the plane.
  inline std::vector<Arc>
  mixed_arcs(
    const std::function<Planar(Planar)> &map       = [](const Planar z) { return z; },
    const double                         direction = 1)
  {
    const auto mapped = [&](const ArcKind kind, const Shape &shape) {
      return arc_of(kind, [&](const double t) { return map(shape(direction * t)); });
    };
    return {
      mapped(ArcKind::crack, [](double t) { return Planar(t, 0.3 * std::sin(2 * t)); }),
      mapped(ArcKind::rigid, [](double t) { return Planar(0.5 * t + 0.4, 1.2 + 0.3 * t * t); }),
      mapped(ArcKind::crack, [](double t) { return Planar(0.2 * t - 1.5, 0.9 + 0.6 * t); })};
  }

  /// Three cracks that cut a triangle loose, one of them kinked and one curved.
  inline std::vector<Arc>
  crossing_cracks()
  {
    return {Arc::polyline(ArcKind::crack, {{-1, 0}, {0.8, 0}, {1.1, 0.2}}),
            Arc::segment(ArcKind::crack, {-0.8, -0.4}, {0.2, 1.2}),
            arc_of(ArcKind::crack,
                   [](double t) { return Planar(0.25 - 0.5 * t, 0.4 + 0.7 * t + 0.1 * t * t); })};
  }

  inline Arc
  round_hole(const Planar centre, const double radius)
  {
    return Arc::hole([=](const double t) { return as_point(centre + std::polar(radius, pi * t)); });
  }

  inline std::vector<Arc>
  small_cracks(const Index n)
  {
    std::vector<Arc> arcs;
    for (const auto &[begin, end] : crack_field(n))
      arcs.push_back(Arc::segment(ArcKind::crack, as_point(begin), as_point(end)));
    return arcs;
  }

  inline std::vector<Arc>
  as_cracks(const std::vector<std::vector<Planar>> &polylines)
  {
    std::vector<Arc> arcs;
    for (const std::vector<Planar> &corners : polylines)
      {
        std::vector<dealii::Point<2>> points(corners.size());
        std::transform(corners.begin(), corners.end(), points.begin(), as_point);
        arcs.push_back(Arc::polyline(ArcKind::crack, points));
      }
    return arcs;
  }

  inline ScatteringProblem::AdditionalData
  settings(const double              tolerance,
           const Polarization        polarization = Polarization::in_plane,
           std::vector<unsigned int> degrees      = {})
  {
    ScatteringProblem::AdditionalData data;
    data.tolerance    = tolerance;
    data.polarization = polarization;
    data.degrees      = std::move(degrees);
    return data;
  }

  /// The largest difference, over the largest expected value.
  inline double
  relative_error(const std::vector<Complex> &found, const std::vector<Complex> &expected)
  {
    double error = 0;
    double size  = 0;
    for (Index k = 0; k < expected.size(); ++k)
      {
        const double difference = std::abs(found.at(k) - expected[k]);
        error = std::isnan(difference) ? internal::infinity : std::max(error, difference);
        size  = std::max(size, std::abs(expected[k]));
      }
    return error == 0 ? 0 : error / size;
  }

  inline std::vector<Complex>
  intensity_factors(const Solution &solution)
  {
    std::vector<Complex> values;
    for (const CrackTip &tip : solution.tips())
      values.insert(values.end(), {tip.K_I, tip.K_II, tip.K_III});
    return values;
  }

  /// At 24 even angles from `first` on, which cover `range`.
  inline std::vector<Complex>
  far_field_values(const Solution &solution, const double first = 0.1, const double range = 2 * pi)
  {
    std::vector<double> angles(24);
    for (Index k = 0; k < angles.size(); ++k)
      angles[k] = first + range / 24 * static_cast<double>(k);
    std::vector<Complex> values;
    for (const FarField &amplitudes : solution.far_field(angles))
      values.insert(values.end(), {amplitudes.P, amplitudes.S, amplitudes.SH});
    return values;
  }
} // namespace arcwave::testing
