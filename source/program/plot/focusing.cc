#include "program/plot/focusing.h"

#include <fftw3.h>

#include <algorithm>
#include <cmath>
#include <memory>

namespace arcwave::io
{
  namespace
  {
    /// Straight lines between samples lose 1% of a wave that has this many in a period.
    constexpr double samples_per_period = 20;
    /// That is enough for any wave that the time step resolves.
    constexpr double most_refinement = samples_per_period / 2;

    /// A trace with its Hilbert transform as the imaginary part, at finer times.
    class AnalyticSignal
    {
    public:
      AnalyticSignal(const std::size_t n_times, const std::size_t refinement)
        : n_times(n_times)
        , padded(std::size_t(2) << std::ilogb(n_times + n_times / 4))
        , values(refinement * padded)
        , forward(plan(padded, FFTW_FORWARD))
        , backward(plan(values.size(), FFTW_BACKWARD))
      {}

      /// Of the sum of two traces.
      const std::vector<Complex> &
      of(const double *first, const double *second)
      {
        std::fill(values.begin(), values.end(), 0);
        std::transform(first, first + n_times, second, values.begin(),
                       [&](const double a, const double b) {
                         return 2 * (a + b) / static_cast<double>(padded);
                       });
        fftw_execute(forward.get());
        values[0] /= 2;
        std::fill_n(&values[padded / 2], padded / 2, 0);
        fftw_execute(backward.get());
        return values;
      }

    private:
      using Plan = std::unique_ptr<fftw_plan_s, void (*)(fftw_plan)>;

      Plan
      plan(const std::size_t n, const int sign)
      {
        auto *data = reinterpret_cast<fftw_complex *>(values.data());
        return {fftw_plan_dft_1d(static_cast<int>(n), data, data, sign, FFTW_ESTIMATE),
                fftw_destroy_plan};
      }

      std::size_t          n_times, padded;
      std::vector<Complex> values;
      Plan                 forward, backward;
    };
  } // namespace

  std::vector<double>
  total_focusing_image(const Request &request, const ArrayCapture &capture, const Grid &grid)
  {
    const double step       = request.times[1] - request.times[0];
    const double refinement = std::clamp(
      std::ceil(samples_per_period * step * request.centre_frequency), 1., most_refinement);
    const double last = refinement * static_cast<double>(capture.n_times - 1);

    // Half of the time of an echo, in refined steps, for each element and point.
    std::vector<std::vector<float>> ways(capture.n_elements, std::vector<float>(grid.n_points()));
    for (unsigned int element = 0; element < ways.size(); ++element)
      {
        const double position = request.array->position(element);
        for (std::size_t k = 0; k < grid.n_points(); ++k)
          {
            const auto [x, y] = grid.point(k);
            const double time =
              std::hypot(x - position, y - request.surface->level) / request.p_wave_speed;
            ways[element][k] =
              static_cast<float>((time + request.peak_time / 2) * refinement / step);
          }
      }

    AnalyticSignal       analytic(capture.n_times, static_cast<std::size_t>(refinement));
    std::vector<Complex> sums(grid.n_points());
    for (std::size_t i = 0; i < ways.size(); ++i)
      for (std::size_t j = 0; j <= i; ++j)
        {
          const Complex *signal = analytic.of(capture.trace(i, j), capture.trace(j, i)).data();
          const double   weight = i == j ? 0.5 : 1;
          const float   *down = ways[i].data(), *up = ways[j].data();
          for (std::size_t k = 0; k < sums.size(); ++k)
            if (const double place = down[k] + up[k]; place >= 0 && place < last)
              {
                const auto   before = static_cast<std::ptrdiff_t>(place);
                const double share  = weight * (place - static_cast<double>(before));
                sums[k] += (weight - share) * signal[before] + share * signal[before + 1];
              }
        }

    std::vector<double> image(sums.size());
    for (std::size_t k = 0; k < image.size(); ++k)
      image[k] = request.surface->contains(grid.point(k)[0], grid.point(k)[1]) ? std::abs(sums[k]) :
                                                                                 std::nan("");
    return image;
  }
} // namespace arcwave::io
