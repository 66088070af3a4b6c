#include "geometry/fit.h"
#include "geometry/least_squares.h"

#include <algorithm>

namespace arcwave::internal
{
  namespace
  {
    constexpr double least_corner_angle = 8 * pi / 180;

    /// Neighbouring points, seen as a function y(x) over their chord, which runs from -1 to 1.
    class Window
    {
    public:
      struct Model
      {
        /// The sum of the squared distances.
        double misfit;
        double kink_angle;
      };

      Window(const std::vector<Planar> &points, const Index first, const Index last)
      {
        const Planar half = (points[last] - points[first]) / 2.;
        scale             = magnitude(half);
        for (Index i = first; i <= last && scale > 0; ++i)
          local.push_back((points[i] - points[first]) / half - 1.);
      }

      double
      x(const Index i) const
      {
        return local[i].real();
      }

      bool
      is_graph() const
      {
        return !local.empty() && std::all_of(local.begin(), local.end(), [](const Planar point) {
          return std::abs(point.real()) < 1.2;
        });
      }

      /// A polynomial, plus a multiple of |x - kink| if that is given.
      Model
      fit(const Index degree, const std::optional<double> kink = {}) const
      {
        LeastSquares system(local.size(), degree + (kink ? 2 : 1));
        for (Index i = 0; i < local.size(); ++i)
          {
            system[i]    = local[i].imag();
            system(i, 0) = 1;
            for (Index m = 1; m <= degree; ++m)
              system(i, m) = system(i, m - 1) * x(i);
            if (kink)
              system(i, degree + 1) = std::abs(x(i) - *kink);
          }
        const double misfit = square(scale) * system.solve();
        if (!kink)
          return {misfit, 0};
        const double slope = system[1] + (degree > 1 ? 2 * system[2] * *kink : 0);
        const double jump  = system[degree + 1];
        return {misfit, std::abs(std::atan(slope + jump) - std::atan(slope - jump))};
      }

    private:
      std::vector<Planar> local;
      double              scale;
    };

    /// From the median misfit of short runs of points, which a few corners do not disturb.
    double
    local_noise(const std::vector<Planar> &points)
    {
      std::vector<double> misfits;
      for (Index first = 0; first + 4 < points.size(); ++first)
        if (const Window window(points, first, first + 4); window.is_graph())
          misfits.push_back(window.fit(2).misfit);
      if (misfits.size() < 8)
        return 0;
      std::sort(misfits.begin(), misfits.end());
      // The median of chi-square with two degrees of freedom is log 4.
      return std::sqrt(misfits[misfits.size() / 2] / std::log(4.));
    }

    struct Candidate
    {
      Index  point, reach;
      double angle, gain;
    };

    std::optional<Candidate>
    examine(const std::vector<Planar> &points,
            const Index                middle,
            const Index                reach,
            const double               noise)
    {
      const Window window(points, middle - reach, middle + reach);
      if (!window.is_graph())
        return {};
      const Index  degree = reach > 3 ? 2 : 1;
      const double smooth = window.fit(degree + 2).misfit;
      if (!(smooth > 25 * square(noise)))
        return {};

      Window::Model kinked{infinity, 0};
      for (int step = -4; step <= 4; ++step)
        {
          const double neighbour = window.x(step < 0 ? reach - 1 : reach + 1);
          const auto   model     = window.fit(
                  degree, window.x(reach) + std::abs(step) * (neighbour - window.x(reach)) / 8);
          if (model.misfit < kinked.misfit)
            kinked = model;
        }
      // The kink must leave no more than the noise, or a small part of what the bend leaves.
      const double allowed = 1.5 * static_cast<double>(2 * reach) * square(noise) + 0.02 * smooth;
      if (kinked.misfit > allowed || smooth - kinked.misfit < 25 * square(noise) ||
          kinked.kink_angle < least_corner_angle)
        return {};
      return Candidate{middle, reach, kinked.kink_angle, smooth / (kinked.misfit + square(noise))};
    }
  } // namespace

  std::vector<std::pair<Index, double>>
  find_corners(const std::vector<Planar> &points, const std::optional<double> noise_level)
  {
    const Index  n     = points.size();
    const double noise = std::max(noise_level ? *noise_level : local_noise(points), 1e-12);

    std::vector<Candidate> candidates;
    for (Index reach = 2; 2 * reach < n; reach += 1 + reach / 4)
      for (Index middle = reach; middle + reach < n; middle += 1 + reach / 16)
        // The shortest runs fit a kink by chance too often to be used where longer ones exist.
        if (reach > 2 || middle == 2 || middle + 3 == n)
          if (const auto candidate = examine(points, middle, reach, noise))
            candidates.push_back(*candidate);
    std::sort(candidates.begin(), candidates.end(),
              [](const Candidate &a, const Candidate &b) { return a.gain > b.gain; });

    std::vector<std::pair<Index, double>> corners;
    const auto add = [&](const Index point, const Index reach, const double angle) {
      if (std::none_of(corners.begin(), corners.end(), [&](const auto &corner) {
            return std::max(corner.first, point) - std::min(corner.first, point) < reach;
          }))
        corners.emplace_back(point, angle);
    };
    for (const Candidate &candidate : candidates)
      add(candidate.point, candidate.reach, candidate.angle);

    // Too few points for a model still show a corner, if they turn sharply at one of them.
    for (Index i = 1; i + 1 < n; ++i)
      {
        const Planar before = points[i] - points[i - 1], after = points[i + 1] - points[i];
        const double angle = std::abs(std::atan2(cross(before, after), dot(before, after)));
        if (angle > 0.9 && std::min(magnitude(before), magnitude(after)) > 20 * noise)
          add(i, 2, angle);
      }
    std::sort(corners.begin(), corners.end());
    return corners;
  }
} // namespace arcwave::internal
