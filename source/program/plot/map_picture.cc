#include "program/plot/axes.h"
#include "program/plot/pictures.h"
#include "program/text.h"

#include <cmath>
#include <numeric>

namespace arcwave::io
{
  namespace
  {
    constexpr Colour trace_colour{{0.25, 0.25, 0.25}}, junction_colour{{0.55, 0.35, 0.15}},
      repair_colour{{0.95, 0.55, 0}}, miss_colour{{0.9, 0, 0.45}};

    constexpr double legend_height = 30, legend_radius = 5;

    /// Names would hide a map that has more arcs.
    constexpr std::size_t most_named = 20;

    /// The signs differ in shape, for those who cannot tell their colours apart.
    using Sign = void (*)(Canvas &, const XY &pixel, double radius);

    void
    draw_abutment(Canvas &canvas, const XY &pixel, const double radius)
    {
      canvas.circle(pixel, 0.55 * radius, junction_colour, {junction_colour, 0});
    }

    void
    draw_crossing(Canvas &canvas, const XY &pixel, const double radius)
    {
      canvas.circle(pixel, 0.55 * radius, white, {junction_colour, 0.3 * radius});
    }

    void
    draw_repair(Canvas &canvas, const XY &pixel, const double radius)
    {
      canvas.circle(pixel, 1.6 * radius, {}, {repair_colour, 0.35 * radius});
    }

    void
    draw_near_miss(Canvas &canvas, const XY &pixel, const double radius)
    {
      const auto [x, y] = pixel;
      const double r    = 2.2 * radius;
      canvas.line({{{x - r, y}}, {{x, y - r}}, {{x + r, y}}, {{x, y + r}}, {{x - r, y}}},
                  {miss_colour, 0.35 * radius});
    }

    /// They show all arcs at one scale in both directions, with a margin.
    Axes
    fit_axes(const std::vector<Outline> &arcs, const double longer_side)
    {
      XY lower = arcs[0].points[0], upper = lower;
      for (const Outline &arc : arcs)
        for (const XY &point : arc.points)
          for (const int k : {0, 1})
            {
              lower[k] = std::min(lower[k], point[k]);
              upper[k] = std::max(upper[k], point[k]);
            }
      const double extent = std::max(upper[0] - lower[0], upper[1] - lower[1]);
      const double scale  = longer_side / (1.06 * extent);
      Axes         axes{{{left_margin, top_margin + legend_height}}, {}, {}, {}};
      for (const int k : {0, 1})
        {
          axes.size[k]  = std::ceil(std::max(scale * (upper[k] - lower[k] + 0.06 * extent), 160.));
          axes.lower[k] = (lower[k] + upper[k] - axes.size[k] / scale) / 2;
          axes.upper[k] = (lower[k] + upper[k] + axes.size[k] / scale) / 2;
        }
      return axes;
    }

    void
    draw_tips(Canvas &canvas, const Axes &axes, const MapView &map, const double radius)
    {
      const ColourScale         scale(map.values);
      const std::vector<Colour> colours = scale(map.values);
      // The highest values lie on top.
      std::vector<std::size_t> order(map.tips.size());
      std::iota(order.begin(), order.end(), 0);
      std::stable_sort(order.begin(), order.end(),
                       [&](const auto a, const auto b) { return map.values[a] < map.values[b]; });
      for (const std::size_t k : order)
        canvas.circle(axes.pixel(map.tips[k]), radius, colours[k], {black, 0.15 * radius});
      scale.draw(canvas, axes, map.quantity + " at the tips");
    }
  } // namespace

  std::string
  map_picture(const std::string &title, const MapView &map)
  {
    // The sheet grows with the number of arcs, and the signs shrink.
    const double across = std::sqrt(static_cast<double>(map.arcs.size()));
    const double radius = std::clamp(16 / std::sqrt(across), 2.6, 6.5);
    const Axes   axes   = fit_axes(map.arcs, std::clamp(45 * across, 720., 2400.));
    Canvas       canvas(std::max(left_margin + axes.size[0] + bar_margin, 800.),
                        axes.corner[1] + axes.size[1] + bottom_margin);
    draw_title(canvas, title);
    for (const Outline &arc : map.arcs)
      axes.plot(canvas, arc.points, {trace_colour, 0.28 * radius, arc.is_rigid});

    double x = left_margin;
    for (const auto &[name, points, sign] :
         {std::tuple<const char *, const std::vector<XY> &, Sign>{"abutments", map.abutments,
                                                                  draw_abutment},
          {"crossings", map.crossings, draw_crossing},
          {"repairs", map.repairs, draw_repair},
          {"near misses", map.near_misses, draw_near_miss}})
      {
        canvas.clip(axes.corner, axes.size);
        for (const XY &point : points)
          // A stray row may lie anywhere.
          if (point[0] >= axes.lower[0] && point[0] <= axes.upper[0] && point[1] >= axes.lower[1] &&
              point[1] <= axes.upper[1])
            sign(canvas, axes.pixel(point), radius);
        canvas.unclip();
        sign(canvas, {{x + 10, top_margin + 8}}, legend_radius);
        canvas.text({{x + 26, top_margin + 8}}, concatenate(name, ": ", points.size()),
                    {{{0, 0.5}}});
        x += 165;
      }
    if (!map.tips.empty())
      draw_tips(canvas, axes, map, radius);
    for (std::size_t k = 0; k < map.arcs.size() && map.arcs.size() <= most_named; ++k)
      {
        const XY middle = axes.pixel(map.arcs[k].points[map.arcs[k].points.size() / 2]);
        canvas.text({{middle[0] + 6, middle[1] - 6}}, map.arcs[k].name,
                    {{{0, 1}}, 12, black, false, true});
      }
    axes.draw(canvas, map.is_projected ? "x [m]" : "x", map.is_projected ? "y [m]" : "y");
    return canvas.png();
  }
} // namespace arcwave::io
