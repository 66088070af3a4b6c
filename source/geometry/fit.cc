#include "geometry/fit.h"

#include "base/errors.h"
#include "geometry/least_squares.h"

#include <algorithm>
#include <utility>

namespace arcwave::internal
{
  namespace
  {
    constexpr Index highest_fit_degree = 80;

    /// Distances below this are rounding errors.
    constexpr double least_noise = 1e-14;

    std::vector<double>
    chord_parameters(const std::vector<Planar> &points)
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
    graph_parameters(const std::vector<Planar> &points)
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

    /// One step of Gauss and Newton. An error along the curve only moves a point's parameter, so it
    /// counts `sliding` times as much as one across it, except at the ends.
    bool
    improve(Series                    &series,
            const std::vector<Planar> &points,
            const std::vector<double> &t,
            const double               sliding)
    {
      const Index  n     = points.size();
      const Series slope = derivative(series);
      LeastSquares system(2 * n, 2 * series.size());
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
      if (system.solve() == infinity)
        return false;
      for (Index m = 0; m < series.size(); ++m)
        series[m] += Planar(system[2 * m], system[2 * m + 1]);
      return true;
    }

    /// Moves the inner parameters to the feet of their points.
    void
    project(const Series &series, const std::vector<Planar> &points, std::vector<double> &t)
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

    /// A polynomial of high degree can swing out, or come to a stop, where no point holds it.
    bool
    is_tame(const CurveFit &fit, const std::vector<Planar> &points, const std::vector<double> &t)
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

    /// The best tame curve among the steps that start from the parameters t.
    std::optional<CurveFit>
    fit_of_degree(const std::vector<Planar> &points,
                  std::vector<double>        t,
                  const Index                degree,
                  const std::vector<double> &sliding_steps)
    {
      Series                  series(degree + 1);
      std::optional<CurveFit> best;
      for (const double sliding : sliding_steps)
        {
          if (!improve(series, points, t, sliding))
            break;
          project(series, points, t);
          CurveFit fit{series};
          for (Index i = 0; i < t.size(); ++i)
            {
              const double distance = magnitude(evaluate(series, t[i]) - points[i]);
              fit.rms_distance += square(distance) / static_cast<double>(t.size());
              fit.largest_distance = std::max(fit.largest_distance, distance);
            }
          fit.rms_distance = std::sqrt(fit.rms_distance);
          // Sliding that gains little only makes the parameter uneven.
          if ((!best || fit.rms_distance < 0.9 * best->rms_distance - least_noise) &&
              is_tame(fit, points, t))
            best = fit;
        }
      return best;
    }

    /// Schwarz's criterion, which is the smaller the better. Sets the noise level of the fit.
    double
    score(CurveFit                   &fit,
          const Index                 n_points,
          const Index                 n_parameters,
          const std::optional<double> noise_level)
    {
      const auto   n = static_cast<double>(n_points), k = static_cast<double>(n_parameters);
      const double squares = n * square(std::max(fit.rms_distance, least_noise));
      fit.noise_level      = noise_level ? *noise_level : std::sqrt(squares / (n - k));
      const double misfit  = noise_level ? squares / square(std::max(*noise_level, least_noise)) :
                                           2 * n * std::log(fit.noise_level);
      return misfit + k * std::log(n + 2);
    }
  } // namespace

  CurveFit
  fit_curve(const std::vector<Planar> &points, const std::optional<double> noise_level)
  {
    const Index n       = points.size();
    const Index highest = std::min(highest_fit_degree, noise_level ? n - 1 : (n - 3) / 2);
    const std::vector<double> along_curve = chord_parameters(points),
                              along_line  = graph_parameters(points);

    std::optional<CurveFit> best;
    double                  best_score = infinity;
    Index                   n_failures = 0;
    const auto              consider = [&](std::optional<CurveFit> fit, const Index n_parameters) {
      if (const double value = fit ? score(*fit, n, n_parameters, noise_level) : infinity;
          value < best_score)
        {
          best       = fit;
          best_score = value;
          n_failures = 0;
        }
    };
    for (Index degree = 1; degree <= highest && n_failures < 10;
         degree += 1 + degree / 12, ++n_failures)
      {
        // A graph has half the freedom of a general curve, of whose 2 (degree + 1) coefficients two
        // only place the ends along it.
        if (!along_line.empty())
          consider(fit_of_degree(points, along_line, degree, {1}), degree + 1);
        consider(fit_of_degree(points, along_curve, degree,
                               {1, 0.3, 0.1, 0.03, 0.01, 3e-3, 1e-3, 3e-4, 1e-4, 1e-5, 1e-6}),
                 2 * degree);
      }
    if (!best)
      reject("the points follow no smooth curve; they must be in order along the arc");
    return *best;
  }
} // namespace arcwave::internal
