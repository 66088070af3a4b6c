#include "geometry/curve.h"

#include "base/errors.h"
#include "base/spectral/resolution.h"
#include "base/spectral/transform.h"

#include <algorithm>

namespace arcwave::internal
{
  namespace
  {
    constexpr Index most_samples = 4096;

    Planar
    finite_point(const std::function<Planar(double)> &function, const double t)
    {
      const Planar point = function(t);
      if (!is_finite(point))
        reject("the curve is not finite at t = ", t);
      if (std::abs(point) > 1e30)
        reject("the curve is beyond the largest coordinate, 1e30, at t = ", t);
      return point;
    }

    /// Samples cannot tell a function from its aliases, so the series is checked between them.
    bool
    matches_off_grid(const std::function<Planar(double)> &function,
                     const Planar                         origin,
                     const Series                        &series,
                     const double                         allowed)
    {
      constexpr Index n_checks = 256;
      for (Index k = 0; k <= n_checks; ++k)
        {
          const double t = 2. * static_cast<double>(k) / n_checks - 1;
          if (std::abs(finite_point(function, t) - origin - evaluate(series, t)) > allowed)
            return false;
        }
      return true;
    }

    /// The parameter where the upper half of the series is largest, which is where it is least
    /// smooth.
    double
    roughest_parameter(Series series)
    {
      const Index n = series.size();
      for (Index m = 0; m < n; ++m)
        series[m] *= 2 * m < n ?
                       0 :
                       square(std::sin(2 * pi * static_cast<double>(m) / static_cast<double>(n)));
      std::vector<Complex> values(n);
      ChebyshevTransform(n).sample(series.data(), n, values.data());
      const auto peak =
        std::max_element(values.begin(), values.end(), [](const Complex a, const Complex b) {
          return magnitude(a) < magnitude(b);
        });
      return std::round(200 * ChebyshevNodes::of_size(n).t[peak - values.begin()]) / 200 + 0.;
    }
  } // namespace

  std::shared_ptr<const Curve>
  Curve::interpolate(const std::function<Planar(double)> &function)
  {
    const Planar origin = finite_point(function, 0);
    Series       series;
    for (Index n = 32; n <= most_samples; n *= 2)
      {
        std::vector<Complex> values;
        double               extent = 0;
        for (const double t : ChebyshevNodes::of_size(n).t)
          {
            values.push_back(finite_point(function, t) - origin);
            extent = std::max(extent, std::abs(values.back()));
          }
        series = ChebyshevTransform(n).interpolate(values.data());
        std::vector<double> magnitudes(n);
        std::transform(series.begin(), series.end(), magnitudes.begin(), magnitude);

        const double rounding = epsilon * (std::abs(origin) + extent);
        if (const auto resolution = resolve(magnitudes, rounding, 30 * rounding))
          {
            const Series kept(series.begin(),
                              series.begin() + static_cast<std::ptrdiff_t>(
                                                 std::max<Index>(resolution->n_modes, 2)));
            if (matches_off_grid(function, origin, kept, 1000 * resolution->level))
              return std::make_shared<const Curve>(origin, kept, resolution->level);
          }
      }
    reject("the curve is not smooth near t = ", roughest_parameter(series),
           " (a kink, a jump or an infinite slope), or too wavy for ", most_samples,
           " Chebyshev modes; give corners as a polyline, or as arcs that meet");
  }

  Curve::Curve(const Planar origin, Series local, const double uncertainty)
    : position(std::move(local))
    , first_derivative(derivative(position))
    , second_derivative(derivative(first_derivative))
    , known_within(uncertainty)
  {
    // The difference is taken after rounding, so that moving the origin does not move the curve.
    bounds.centre = origin + position[0];
    position[0] -= bounds.centre - origin;

    const Index          n = transform_size(position.size() > 2 ? 16 * position.size() + 64 : 2);
    std::vector<Complex> values(n + 2);
    ChebyshevTransform   transform(n);
    const auto           largest = [&](const Series &series) {
      transform.sample(series.data(), series.size(), values.data());
      values[n]     = evaluate(series, -1);
      values[n + 1] = evaluate(series, 1);
      double result = 0;
      for (const Complex value : values)
        result = std::max(result, magnitude(value));
      // Between samples this dense, a polynomial exceeds them by less than one per cent.
      return position.size() > 2 ? 1.01 * result : result;
    };
    bounds.radius        = largest(position);
    largest_acceleration = largest(second_derivative);
    largest_speed        = largest(first_derivative);

    std::transform(values.begin(), values.end(), values.begin(), magnitude);
    const Series speed = transform.interpolate(values.data());
    for (Index m = 0; m < n; m += 2)
      arc_length += 2 * speed[m].real() / (1 - square(static_cast<double>(m)));
    measure_strips();
  }

  void
  Curve::measure_strips()
  {
    // T_m(cos(theta + i width)) = cos(m theta) cosh(m width) - i sin(m theta) sinh(m width). Both
    // signs of the width appear as theta goes round the circle.
    const auto reach_of = [&](const double width) {
      if (position.size() == 2)
        return magnitude(position[1]) * std::sinh(width);
      std::vector<Complex> change(2 * transform_size(4 * position.size()));
      for (Index m = 1; m < position.size(); ++m)
        {
          change[m] = 0.5 * position[m] * std::expm1(static_cast<double>(m) * width);
          change[change.size() - m] =
            0.5 * position[m] * std::expm1(-static_cast<double>(m) * width);
        }
      fourier_transform(change);
      double reach = 0;
      for (const Complex value : change)
        reach = std::max(reach, magnitude(value));
      return reach;
    };

    constexpr Index  most_strips = 48;
    constexpr double least_width = 1e-3, width_ratio = 1.25, furthest_radii = 1e6;
    strips.reserve(most_strips);
    strips.push_back({least_width, reach_of(least_width)});
    while (strips.size() < most_strips && !(strips.back().reach > furthest_radii * bounds.radius))
      {
        const double width = width_ratio * strips.back().width;
        strips.push_back({width, reach_of(width)});
      }
  }

  const Nodes &
  Curve::nodes(const Index n) const
  {
    return samplings.get(n, [&] {
      std::vector<Complex> points(n);
      std::vector<Complex> velocities(n);
      if (position.size() <= n)
        {
          ChebyshevTransform transform(n);
          transform.sample(position.data(), position.size(), points.data());
          transform.sample(first_derivative.data(), first_derivative.size(), velocities.data());
        }
      else
        for (Index j = 0; j < n; ++j)
          {
            points[j]     = local_point(ChebyshevNodes::of_size(n).t[j]);
            velocities[j] = velocity(ChebyshevNodes::of_size(n).t[j]);
          }
      Nodes result;
      for (Index j = 0; j < n; ++j)
        result.push_back(points[j], normal_of(velocities[j]));
      return result;
    });
  }

  double
  Curve::bandwidth(const double wavenumber, const double distance, const double accuracy) const
  {
    // A function that is analytic and at most M in the strip has modes below M exp(-width m).
    const double digits = -std::log(accuracy);
    double       best   = infinity;
    // The bound has one minimum over the widths, mostly at the widest that keeps off the sources.
    for (auto strip =
           std::partition_point(strips.begin(), strips.end(),
                                [&](const Strip &one) { return one.reach < 0.8 * distance; });
         strip != strips.begin();)
      {
        --strip;
        const double modes =
          (wavenumber * strip->reach + digits + 2.5 * strip->reach / distance) / strip->width;
        if (modes > best)
          break;
        best = modes;
      }
    // Normals bring in the velocity, whose modes reach one further than a straight line's.
    return best + (position.size() > 2 ? 2 : 1);
  }

  double
  Curve::modes_for_source(const double t, const Planar offset, const double accuracy) const
  {
    return -std::log(accuracy) / std::abs(std::acos(t + offset / velocity(t)).imag());
  }
} // namespace arcwave::internal
