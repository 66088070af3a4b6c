#include "program/plot/pictures.h"

#include "program/plot/axes.h"
#include "program/text.h"
#include "program/write/matlab.h"

namespace arcwave::io
{
  namespace
  {
    constexpr std::array<Colour, 2> series_colours{{{{0.0, 0.40, 0.70}}, {{0.85, 0.35, 0.0}}}};

    /// A taller picture of traces could not be read.
    constexpr std::size_t most_panels = 12;

    /// Right-aligned.
    void
    draw_legend(Canvas &canvas, const XY &corner, const std::vector<Series> &series)
    {
      for (std::size_t k = 0; k < series.size(); ++k)
        canvas.text({{corner[0], corner[1] + 18 * static_cast<double>(k)}}, series[k].name,
                    {{{1, 0}}, 14, series_colours[k % 2], false, true});
    }

    /// 1 if there is none.
    double
    largest_size(const std::vector<Series> &series)
    {
      double largest = 0;
      for (const Series &one : series)
        for (const double value : one.values)
          largest = std::max(largest, std::abs(value));
      return largest > 0 ? largest : 1;
    }

    void
    draw_series(Canvas                    &canvas,
                const Axes                &axes,
                const std::vector<double> &places,
                const std::vector<Series> &series)
    {
      for (std::size_t k = 0; k < series.size(); ++k)
        {
          std::vector<XY> points;
          for (std::size_t i = 0; i < places.size(); ++i)
            points.push_back({{places[i], series[k].values[i]}});
          axes.plot(canvas, points, {series_colours[k % 2], 1.3});
        }
      draw_legend(canvas, {{axes.corner[0] + axes.size[0] - 8, axes.corner[1] + 8}}, series);
    }

    void
    draw_arcs(Canvas &canvas, const Axes &axes, const std::vector<Outline> &arcs)
    {
      const double width = arcs.size() > 200 ? 0.8 : 2;
      for (const Outline &arc : arcs)
        {
          axes.plot(canvas, arc.points, {white, 2 * width});
          axes.plot(canvas, arc.points, {black, width, arc.is_rigid});
        }
      canvas.clip(axes.corner, axes.size);
      for (std::size_t k = 0; k < arcs.size() && arcs.size() <= 20; ++k)
        if (const auto [x, y] = axes.pixel(arcs[k].points[arcs[k].points.size() / 2]);
            std::hypot(x, y) < 1e4)
          canvas.text({{x + 6, y - 6}}, arcs[k].name, {{{0, 1}}, 12, black, false, true});
      canvas.unclip();
    }
  } // namespace

  std::string
  field_picture(const std::string          &title,
                const std::string          &quantity,
                const Grid                 &grid,
                const std::vector<double>  &values,
                const std::vector<Outline> &arcs,
                const std::optional<XY>    &range)
  {
    const XY     extent{{grid.upper[0] - grid.lower[0], grid.upper[1] - grid.lower[1]}};
    const double scale =
      std::max({720U, grid.n_cells[0], grid.n_cells[1]}) / std::max(extent[0], extent[1]);
    const XY   size{{std::ceil(scale * extent[0]), std::ceil(scale * extent[1])}};
    const Axes axes{{{left_margin, top_margin}}, size, grid.lower, grid.upper};
    Canvas     canvas(std::max(left_margin + size[0] + bar_margin, 800.),
                      top_margin + std::max(size[1], 160.) + bottom_margin);
    draw_title(canvas, title);

    // The grid's points are the centres of the image's pixels.
    const ColourScale colours =
      range ? ColourScale(values, (*range)[0], (*range)[1]) : ColourScale(values);
    const XY cell{{size[0] / grid.n_cells[0], size[1] / grid.n_cells[1]}};
    canvas.clip(axes.corner, size);
    canvas.image({{left_margin - cell[0] / 2, top_margin - cell[1] / 2}},
                 {{size[0] + cell[0], size[1] + cell[1]}}, grid.n_cells[0] + 1, colours(values));
    canvas.unclip();
    draw_arcs(canvas, axes, arcs);
    axes.draw(canvas, "x", "y");
    colours.draw(canvas, axes, quantity);
    return canvas.png();
  }

  std::string
  polar_plot(const std::string &title, const std::vector<Series> &series)
  {
    constexpr double radius = 230;
    const double     reach  = 1.02 * largest_size(series);
    const auto       pixel  = [&](const double value, const double angle) {
      const Complex z = std::polar(radius * value / reach, angle);
      return XY{{340 + z.real(), 310 - z.imag()}};
    };
    const auto curve = [&](const std::vector<double> &values) {
      std::vector<XY> points;
      for (std::size_t k = 0; k <= values.size(); ++k)
        points.push_back(pixel(values[k % values.size()], 2 * pi * static_cast<double>(k) /
                                                            static_cast<double>(values.size())));
      return points;
    };

    Canvas canvas(680, 590);
    draw_title(canvas, title);
    canvas.line(curve(std::vector(180, reach)), {});
    for (int angle = 0; angle < 360; angle += 30)
      {
        canvas.line({pixel(0, 0), pixel(reach, angle * degree)}, {grey});
        canvas.text(pixel(1.1 * reach, angle * degree), concatenate(angle, "\u00B0"), {});
      }
    const std::vector<double> ticks = tick_values(reach / 10, reach, 4);
    for (const double value : ticks)
      canvas.line(curve(std::vector(180, value)), {grey});
    for (std::size_t k = 0; k < series.size(); ++k)
      canvas.line(curve(series[k].values), {series_colours[k % 2], 1.5});
    for (const double value : ticks)
      canvas.text(pixel(value, 105 * degree), to_text(value, 4),
                  {{{0.5, 0.5}}, 12, black, false, true});
    draw_legend(canvas, {{660, 60}}, series);
    return canvas.png();
  }

  std::string
  trace_plot(const std::string         &title,
             const std::vector<double> &times,
             const std::vector<Panel>  &panels)
  {
    constexpr double  width = 820, height = 150, spacing = 210;
    const std::size_t n_shown = std::min(panels.size(), most_panels);
    Canvas            canvas(left_margin + width + 40,
                             top_margin + spacing * static_cast<double>(n_shown) + 20);
    draw_title(canvas, title);
    if (n_shown < panels.size())
      canvas.text({{20, 41}},
                  concatenate("Only the first ", n_shown, " of ", panels.size(),
                              " probes are shown; traces.csv has all."),
                  {{{0, 0.5}}});
    double top = top_margin + 20;
    for (std::size_t k = 0; k < n_shown; ++k)
      {
        const auto &[name, series, quantity] = panels[k];
        const double reach                   = 1.05 * largest_size(series);
        const Axes   axes{{{left_margin, top}},
                        {{width, height}},
                        {{times.front(), -reach}},
                        {{times.back(), reach}}};
        canvas.text({{left_margin, top - 8}}, name, {{{0, 1}}});
        draw_series(canvas, axes, times, series);
        axes.draw(canvas, k + 1 == n_shown ? "time" : "", quantity);
        top += spacing;
      }
    return canvas.png();
  }

  std::string
  gather_picture(const std::string         &title,
                 const std::vector<double> &times,
                 const std::vector<Series> &panels,
                 const std::string         &quantity)
  {
    constexpr double width = 820, height = 280, spacing = 350;
    Canvas           canvas(left_margin + width + bar_margin,
                            top_margin + spacing * static_cast<double>(panels.size()) + 20);
    draw_title(canvas, title);
    double top = top_margin + 20;
    for (const auto &[name, values] : panels)
      {
        const std::size_t n_receivers = values.size() / times.size();
        const Axes        axes{{{left_margin, top}},
                        {{width, height}},
                        {{times.front(), 0.5}},
                        {{times.back(), static_cast<double>(n_receivers) + 0.5}}};
        // Each column of pixels shows the largest of its samples, so that no echo falls between
        // two.
        const std::size_t   n_columns = std::min(times.size(), static_cast<std::size_t>(width));
        std::vector<double> shown(n_receivers * n_columns);
        for (std::size_t k = 0; k < values.size(); ++k)
          if (double &pixel = shown[k * n_columns / times.size()];
              std::abs(values[k]) > std::abs(pixel))
            pixel = values[k];
        const ColourScale colours(shown);
        canvas.text({{left_margin, top - 8}}, name, {{{0, 1}}});
        // Images are smoothed, so each trace is repeated to keep it apart from its neighbours.
        const std::size_t         n_copies = static_cast<std::size_t>(height) / n_receivers + 1;
        const std::vector<Colour> traces   = colours(shown);
        std::vector<Colour>       pixels;
        for (std::size_t row = 0; row < n_copies * n_receivers; ++row)
          std::copy_n(&traces[row / n_copies * n_columns], n_columns, std::back_inserter(pixels));
        canvas.image(axes.corner, axes.size, n_columns, pixels);
        axes.draw(canvas, &values == &panels.back().values ? "time" : "", "receiver");
        colours.draw(canvas, axes, quantity);
        top += spacing;
      }
    return canvas.png();
  }

  std::string
  fit_picture(const std::string &title, const FitView &fit)
  {
    constexpr double width = 820, height = 440, lower_height = 180, gap = 80;
    Canvas           canvas(left_margin + width + 40,
                            top_margin + height + gap + lower_height + bottom_margin);
    draw_title(canvas, title);

    Axes axes{{{left_margin, top_margin}}, {{width, height}}, fit.window.lower, fit.window.upper};
    const double unit =
      std::max((axes.upper[0] - axes.lower[0]) / width, (axes.upper[1] - axes.lower[1]) / height);
    for (const int k : {0, 1})
      {
        const double spare = (unit * axes.size[k] - (axes.upper[k] - axes.lower[k])) / 2;
        axes.lower[k] -= spare;
        axes.upper[k] += spare;
      }
    for (const Outline &arc : fit.start)
      axes.plot(canvas, arc.points, {series_colours[1], 1.5, true});
    for (const Outline &arc : fit.result)
      axes.plot(canvas, arc.points, {series_colours[0], 2.5});
    axes.draw(canvas, "x", "y");
    draw_legend(canvas, {{left_margin + width - 8, top_margin + 8}},
                {{"result", {}}, {"start", {}}});

    const std::vector<Series> series{{"data", fit.data}, {"residual", fit.residuals}};
    const double              reach = 1.05 * largest_size(series), top = top_margin + height + gap;
    const Axes                lower{{{left_margin, top}},
                     {{width, lower_height}},
                     {{fit.places.front(), -reach}},
                     {{fit.places.back() + (fit.places.size() == 1 ? 1 : 0), reach}}};
    canvas.text({{left_margin, top - 8}}, fit.caption, {{{0, 1}}});
    draw_series(canvas, lower, fit.places, series);
    lower.draw(canvas, fit.quantity, "value");
    return canvas.png();
  }

  std::string
  matrix_picture(const std::string                         &title,
                 const std::size_t                          n_angles,
                 const std::array<std::vector<Complex>, 4> &entries)
  {
    constexpr double side = 300, width = left_margin + side + bar_margin,
                     height = side + bottom_margin + 10;
    Canvas canvas(2 * width, top_margin + 2 * height);
    draw_title(canvas, title);
    const double first = -180 - 180 / static_cast<double>(n_angles);
    for (std::size_t kind = 0; kind < entries.size(); ++kind)
      {
        const Axes axes{
          {{left_margin + (kind % 2 == 0 ? 0 : width), top_margin + (kind < 2 ? 0 : height)}},
          {{side, side}},
          {{first, first}},
          {{first + 360, first + 360}}};
        std::vector<double> sizes;
        for (const Complex entry : entries[kind])
          sizes.push_back(std::abs(entry));
        const ColourScale colours(sizes);
        canvas.image(axes.corner, axes.size, n_angles, colours(sizes));
        axes.draw(canvas, "incident angle", "scattered angle");
        colours.draw(canvas, axes, concatenate("|", matrix_kinds[kind], "|"));
      }
    return canvas.png();
  }
} // namespace arcwave::io
