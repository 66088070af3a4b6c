#include "program/plot/axes.h"

#include "program/text.h"

#include <cmath>

namespace arcwave::io
{
  namespace
  {
    /// With enough digits to tell it from its neighbours.
    std::string
    tick_text(const double value, const double low, const double high)
    {
      const double ratio = std::max(std::abs(low), std::abs(high)) / (high - low);
      return to_text(value, 4 + static_cast<int>(std::clamp(std::log10(ratio), 0., 11.)));
    }

    void
    draw_frame(Canvas &canvas, const XY &corner, const XY &size)
    {
      const auto [left, top] = corner;
      const double right = left + size[0], bottom = top + size[1];
      canvas.line({corner, {{right, top}}, {{right, bottom}}, {{left, bottom}}, corner}, {});
    }
  } // namespace

  void
  draw_title(Canvas &canvas, const std::string &title)
  {
    canvas.text({{20, 22}}, title, {{{0, 0.5}}, 15});
  }

  std::vector<double>
  tick_values(const double low, const double high, const double count)
  {
    const double rough = (high - low) / std::max(count, 3.5);
    if (!(rough > 1e-14 * std::abs(high) && std::isfinite(rough)))
      return {};
    const double        decade = std::pow(10, std::floor(std::log10(rough)));
    const double        step   = decade * (rough < 1.5 * decade ? 1 :
                                           rough < 3.5 * decade ? 2 :
                                           rough < 7.5 * decade ? 5 :
                                                                  10);
    std::vector<double> values;
    for (auto k = std::llround(std::ceil(low / step - 1e-9));
         static_cast<double>(k) <= high / step + 1e-9; ++k)
      values.push_back(static_cast<double>(k) * step);
    return values;
  }

  XY
  Axes::pixel(const XY &point) const
  {
    return {{corner[0] + size[0] * (point[0] - lower[0]) / (upper[0] - lower[0]),
             corner[1] + size[1] * (upper[1] - point[1]) / (upper[1] - lower[1])}};
  }

  void
  Axes::plot(Canvas &canvas, std::vector<XY> points, const Canvas::Pen &pen) const
  {
    for (XY &point : points)
      point = pixel(point);
    canvas.clip(corner, size);
    canvas.line(points, pen);
    canvas.unclip();
  }

  void
  Axes::draw(Canvas &canvas, const std::string &x_label, const std::string &y_label) const
  {
    draw_frame(canvas, corner, size);
    const double left = corner[0], bottom = corner[1] + size[1];
    for (const double value : tick_values(lower[0], upper[0], size[0] / 120))
      {
        const double x = pixel({{value, 0}})[0];
        canvas.line({{{x, bottom}}, {{x, bottom + 5}}}, {});
        canvas.text({{x, bottom + 10}}, tick_text(value, lower[0], upper[0]), {{{0.5, 0}}});
      }
    for (const double value : tick_values(lower[1], upper[1], size[1] / 80))
      {
        const double y = pixel({{0, value}})[1];
        canvas.line({{{left - 5, y}}, {{left, y}}}, {});
        canvas.text({{left - 8, y}}, tick_text(value, lower[1], upper[1]), {{{1, 0.5}}});
      }
    canvas.text({{left + size[0] / 2, bottom + 38}}, x_label, {});
    canvas.text({{left - 78, bottom - size[1] / 2}}, y_label, {{{0.5, 0.5}}, 13, black, true});
  }

  ColourScale::ColourScale(const std::vector<double> &values)
    : ColourScale(values, 0, 1)
  {
    std::vector<double> sizes;
    bool                is_signed = false;
    for (const double value : values)
      if (std::isfinite(value))
        {
          sizes.push_back(std::abs(value));
          is_signed = is_signed || value < 0;
        }
    if (sizes.empty())
      return;
    const auto typical = sizes.begin() + static_cast<std::ptrdiff_t>(sizes.size() * 99 / 100);
    std::nth_element(sizes.begin(), typical, sizes.end());
    const double peak = *std::max_element(typical, sizes.end());
    high              = *typical > 0 ? std::min(peak, 1.3 * *typical) : peak > 0 ? peak : 1;
    low               = is_signed ? -high : 0;
  }

  ColourScale::ColourScale(const std::vector<double> &values, const double low, const double high)
    : low(low)
    , high(high)
  {
    for (const double value : values)
      if (std::isfinite(value))
        {
          least   = std::min(least, value);
          largest = std::max(largest, value);
        }
  }

  std::vector<Colour>
  ColourScale::operator()(const std::vector<double> &values) const
  {
    // The lightness of the first rises steadily, and that of the second peaks at 0.
    using Stops = std::array<Colour, 5>;
    static constexpr Stops rising{{{{0.05, 0.03, 0.20}},
                                   {{0.20, 0.25, 0.55}},
                                   {{0.13, 0.56, 0.58}},
                                   {{0.50, 0.80, 0.35}},
                                   {{1.00, 0.95, 0.45}}}};
    static constexpr Stops diverging{{{{0.05, 0.20, 0.50}},
                                      {{0.35, 0.60, 0.82}},
                                      {{0.97, 0.97, 0.96}},
                                      {{0.92, 0.50, 0.35}},
                                      {{0.50, 0.03, 0.12}}}};
    const Stops           &stops = low == -high ? diverging : rising;
    std::vector<Colour>    colours(values.size(), white);
    for (std::size_t k = 0; k < values.size(); ++k)
      if (!std::isnan(values[k]))
        {
          const double      place = 4 * std::clamp((values[k] - low) / (high - low), 0., 1.);
          const std::size_t stop  = std::min<std::size_t>(static_cast<std::size_t>(place), 3);
          const double      share = place - static_cast<double>(stop);
          for (std::size_t c = 0; c < 3; ++c)
            colours[k][c] = (1 - share) * stops[stop][c] + share * stops[stop + 1][c];
        }
    return colours;
  }

  void
  ColourScale::draw(Canvas &canvas, const Axes &axes, const std::string &label) const
  {
    // The bar gives way to a note at each end that the values pass.
    constexpr double note_height = 38;
    const double     left        = axes.corner[0] + axes.size[0] + 20,
                 full_height     = std::max(axes.size[1], 160.);
    const double above = largest > high ? note_height : 0, below = least < low ? note_height : 0;
    const auto   note = [&](const double top, const char *words, const double extreme) {
      canvas.text({{left, top}}, "scale clipped:", {{{0, 0}}, 11});
      canvas.text({{left, top + 14}}, words + to_text(extreme, 3), {{{0, 0}}, 11});
    };
    if (above > 0)
      note(axes.corner[1], "max ", largest);
    if (below > 0)
      note(axes.corner[1] + full_height - 24, "min ", least);

    const double height = full_height - above - below;
    const Axes   bar{{{left, axes.corner[1] + above}}, {{18, height}}, {{0, low}}, {{1, high}}};
    std::vector<double> levels(256);
    for (std::size_t k = 0; k < levels.size(); ++k)
      levels[k] = low + (high - low) * static_cast<double>(k) / 255;
    canvas.image(bar.corner, bar.size, 1, (*this)(levels));
    draw_frame(canvas, bar.corner, bar.size);
    for (const double value : tick_values(low, high, height / 80))
      {
        const auto [x, y] = bar.pixel({{1, value}});
        canvas.line({{{x, y}}, {{x + 4, y}}}, {});
        canvas.text({{x + 7, y}}, tick_text(value, low, high), {{{0, 0.5}}});
      }
    canvas.text({{bar.corner[0] + 100, bar.corner[1] + height / 2}}, label,
                {{{0.5, 0.5}}, 13, black, true});
  }
} // namespace arcwave::io
