#include "preprocess/points/polynomial_fit.h"

#include "base/dense/least_squares.h"

#include <algorithm>
#include <utility>

namespace arcwave::internal
{
  namespace
  {
    std::vector<double>
    chord_parameters(const Polyline &points)
    {
      std::vector<double> t(points.size());
      for (Index i = 1; i < t.size(); ++i)
        t[i] = t[i - 1] + magnitude(points[i] - points[i - 1]);
      const double length = t.back();
      for (double &value : t)
        value = 2 * value / length - 1;
      return t;
    }

    /// The positions along the line from the first point to the last, or none if the points are
    /// far from being a graph over it.
    std::vector<double>
    graph_parameters(const Polyline &points)
    {
      std::vector<double> t;
      double              farthest = -1;
      for (const Planar point : points)
        {
          t.push_back(2 * ((point - points[0]) / (points.back() - points[0])).real() - 1);
          farthest = std::max(farthest, t.back());
          if (!(t.back() > farthest - 0.1 && farthest < 1.1))
            return {};
        }
      return t;
    }

    constexpr Index n_straight_nodes = 8;

    /// Writes equations from `row` on, which say that the second derivative vanishes near an end. A
    /// bend counts as a distance of a few times its sagitta.
    void
    hold_straight(const Series &series,
                  const double  end,
                  const double  span,
                  LeastSquares &system,
                  const Index   row)
    {
      for (Index m = 2; m < series.size(); ++m)
        {
          Series term(m + 1);
          term[m] = 3 * square(span);
          term    = derivative(derivative(term));
          for (Index node = 0; node < n_straight_nodes; ++node)
            {
              const double bend =
                evaluate(term, end * (1 - span * square(static_cast<double>(node) /
                                                        (n_straight_nodes - 1))))
                  .real();
              system(row + 2 * node, 2 * m) = system(row + 2 * node + 1, 2 * m + 1) = bend;
              system[row + 2 * node] -= bend * series[m].real();
              system[row + 2 * node + 1] -= bend * series[m].imag();
            }
        }
    }

    /// One step of Gauss and Newton. An error along the curve only moves a point's parameter, so it
    /// counts `sliding` times as much as one across it, except at the ends. Over the
    /// parameter lengths `straight_ends` from its two ends, the curve is held nearly straight.
    bool
    improve(Series                      &series,
            const Polyline              &points,
            const std::vector<double>   &t,
            const double                 sliding,
            const std::array<double, 2> &straight_ends = {})
    {
      const Index  n     = points.size();
      const Series slope = derivative(series);
      LeastSquares system(2 * n + 4 * n_straight_nodes, 2 * series.size());
      for (Index i = 0; i < n; ++i)
        {
          const Planar velocity = evaluate(slope, t[i]);
          const Planar tangent  = magnitude(velocity) > 0 ? velocity / magnitude(velocity) : 1;
          const Planar error    = points[i] - evaluate(series, t[i]);
          const Planar axes[]   = {normal_of(tangent),
                                   (i == 0 || i + 1 == n ? 1 : sliding) * tangent};
          for (Index k = 0; k < 2; ++k)
            {
              system[2 * i + k] = dot(axes[k], error);
              double chebyshev = 1, before = t[i];
              for (Index m = 0; m < series.size(); ++m)
                {
                  system(2 * i + k, 2 * m)     = chebyshev * axes[k].real();
                  system(2 * i + k, 2 * m + 1) = chebyshev * axes[k].imag();
                  before = std::exchange(chebyshev, 2 * t[i] * chebyshev - before);
                }
            }
        }
      for (const Index end : {0, 1})
        if (straight_ends[end] > 0)
          hold_straight(series, end == 0 ? -1 : 1, straight_ends[end], system,
                        2 * (n + end * n_straight_nodes));
      if (system.solve() == infinity)
        return false;
      for (Index m = 0; m < series.size(); ++m)
        series[m] += Planar(system[2 * m], system[2 * m + 1]);
      return true;
    }

    /// Moves the inner parameters to the feet of their points.
    void
    project(const Series &series, const Polyline &points, std::vector<double> &t)
    {
      const Series slope = derivative(series);
      for (Index i = 1; i + 1 < t.size(); ++i)
        for (int step = 0; step < 3; ++step)
          {
            const Planar velocity = evaluate(slope, t[i]);
            const double shift    = dot(points[i] - evaluate(series, t[i]), velocity) /
                                 (dot(velocity, velocity) + epsilon);
            t[i] = std::clamp(t[i] + std::clamp(shift, -0.1, 0.1), -1., 1.);
          }
    }

    /// A polynomial of high degree can overshoot out, or come to a stop, where no point holds it.
    bool
    is_tame(const PolynomialFit &fit, const Polyline &points, const std::vector<double> &t)
    {
      const Series slope   = derivative(fit.series);
      double       slowest = infinity, fastest = 0;
      for (Index i = 0; i + 1 < t.size(); ++i)
        {
          double length = 0;
          for (const double share :
               {0.0625, 0.1875, 0.3125, 0.4375, 0.5625, 0.6875, 0.8125, 0.9375})
            {
              const double speed = magnitude(evaluate(slope, t[i] + share * (t[i + 1] - t[i])));
              length += speed * std::abs(t[i + 1] - t[i]) / 8;
              slowest = std::min(slowest, speed);
              fastest = std::max(fastest, speed);
            }
          if (!(length <= 1.25 * magnitude(points[i + 1] - points[i]) + 2 * fit.largest_distance))
            return false;
        }
      return slowest > 0.03 * fastest;
    }

    /// Also moves the parameters to the feet.
    PolynomialFit
    measured(const PolynomialFit::Family family,
             const Series               &series,
             const Polyline             &points,
             std::vector<double>        &t)
    {
      project(series, points, t);
      PolynomialFit fit{family, series, t};
      for (Index i = 0; i < t.size(); ++i)
        {
          const double distance = magnitude(evaluate(series, t[i]) - points[i]);
          fit.rms_distance += square(distance) / static_cast<double>(t.size());
          fit.largest_distance = std::max(fit.largest_distance, distance);
        }
      fit.rms_distance = std::sqrt(fit.rms_distance);
      return fit;
    }

    /// The best tame curve among the steps that start from the parameters t.
    std::optional<PolynomialFit>
    fit_of_degree(const Polyline             &points,
                  std::vector<double>         t,
                  const PolynomialFit::Family family,
                  const Index                 degree,
                  const std::vector<double>  &sliding_steps)
    {
      Series                       series(degree + 1);
      std::optional<PolynomialFit> best;
      for (const double sliding : sliding_steps)
        {
          if (!improve(series, points, t, sliding))
            break;
          const PolynomialFit fit = measured(family, series, points, t);
          // Sliding that gains little only makes the parameter uneven.
          if ((!best || fit.rms_distance < 0.9 * best->rms_distance - least_noise) &&
              is_tame(fit, points, t))
            best = fit;
        }
      return best;
    }
  } // namespace

  std::optional<PolynomialFit>
  with_straight_ends(PolynomialFit fit, const Polyline &points, const std::array<double, 2> &spans)
  {
    if (!improve(fit.series, points, fit.t, 0.3, spans))
      return {};
    const PolynomialFit result = measured(fit.family, fit.series, points, fit.t);
    return is_tame(result, points, fit.t) ? std::optional(result) : std::nullopt;
  }

  PolynomialFits::PolynomialFits(const Polyline &points)
    : points(points)
    , along_curve(chord_parameters(points))
    , along_line(graph_parameters(points))
  {}

  const PolynomialFit *
  PolynomialFits::get(const PolynomialFit::Family family, const Index degree)
  {
    const auto [place, is_new]        = made.try_emplace({family, degree});
    std::optional<PolynomialFit> &fit = place->second;
    if (is_new && degree >= 1 && degree < points.size())
      {
        if (family == PolynomialFit::general)
          fit = fit_of_degree(points, along_curve, family, degree,
                              {1, 0.3, 0.1, 0.03, 0.01, 3e-3, 1e-3, 3e-4, 1e-4, 1e-5, 1e-6});
        else if (!along_line.empty())
          fit = fit_of_degree(points, along_line, family, degree, {1});
      }
    return fit ? &*fit : nullptr;
  }
} // namespace arcwave::internal
