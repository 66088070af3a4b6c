#include "program/run/report/array_views.h"

#include "program/plot/focusing.h"
#include "program/run/report/views.h"

namespace arcwave::app
{
  using namespace io;

  namespace
  {
    /// The cells along the longer side of the image, for each wavelength and in all.
    constexpr double cells_per_wavelength = 5, fewest_cells = 160, most_cells = 400;

    /// The levels that the image shows, in decibels.
    constexpr double dynamic_range = 40;

    /// Above this share of its depth, the image shows the waves along the surface, and does not set
    /// the scale.
    constexpr double dead_zone = 0.15;

    Grid
    image_grid(const Problem &problem)
    {
      Grid grid = problem.image_window ? *problem.image_window : automatic_window(problem);
      if (!problem.image_window && !problem.surface->thickness)
        grid.lower[1] = std::min(grid.lower[1], problem.surface->level -
                                                  nominal_element_length(*problem.array) / 2);
      const double side = std::max(grid.upper[0] - grid.lower[0], grid.upper[1] - grid.lower[1]);
      grid.divide(static_cast<unsigned int>(
        std::clamp(cells_per_wavelength * side * problem.centre_frequency / problem.p_wave_speed,
                   fewest_cells, most_cells)));
      return grid;
    }

    std::string
    draw_image(const Problem &problem, const ArrayCapture &capture)
    {
      const Grid          grid   = image_grid(problem);
      std::vector<double> values = total_focusing_image(problem, capture, grid);
      const double        level  = problem.surface->level,
                   top           = level - dead_zone * (level - grid.lower[1]);
      double peak                = std::numeric_limits<double>::min();
      for (std::size_t k = 0; k < values.size(); ++k)
        if (grid.point(k)[1] < top && values[k] > peak)
          peak = values[k];
      for (double &value : values)
        value = 20 * std::log10(value / peak);
      return field_picture(
        concatenate(problem.title, ": total focusing image of the ",
                    problem.pictures_scattered ? "scattered" : "total", " traces"),
        "dB", grid, values, outlines(problem, grid), std::array{-dynamic_range, 0.});
    }
  } // namespace

  void
  add_array_views(const Problem      &problem,
                  const ArrayCapture &total,
                  const ArrayCapture &scattered,
                  Json               &files)
  {
    const std::size_t sender = total.n_elements / 2;
    const auto        sent   = [&](const char *name, const ArrayCapture &capture) {
      return Series{name,
                    {capture.trace(sender, 0),
                     capture.trace(sender, 0) + capture.n_elements * capture.n_times}};
    };
    files["array_traces.png"] = to_binary(gather_picture(
      concatenate(problem.title, ": what the array receives from element ", sender + 1),
      problem.times, {sent("total", total), sent("scattered", scattered)}));
    files["array_image.png"] =
      to_binary(draw_image(problem, problem.pictures_scattered ? scattered : total));
  }
} // namespace arcwave::app
