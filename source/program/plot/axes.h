#pragma once

#include "program/plot/canvas.h"

#include <cmath>

namespace arcwave::io
{
  /// The room round a pair of axes, for their labels and a colour bar.
  constexpr double left_margin = 100, top_margin = 50, bottom_margin = 60, bar_margin = 140;

  void
  draw_title(Canvas &canvas, const std::string &title);

  /// Round numbers within an interval, about `count` of them.
  std::vector<double>
  tick_values(double low, double high, double count);

  /// A rectangle on a canvas that shows a window of the plane.
  struct Axes
  {
    XY corner, size;
    XY lower, upper;

    XY
    pixel(const XY &point) const;

    /// A line in the window's coordinates, cut at the frame.
    void
    plot(Canvas &canvas, std::vector<XY> points, const Canvas::Pen &pen) const;

    /// The frame, with ticks and labels on the bottom and the left.
    void
    draw(Canvas &canvas, const std::string &x_label, const std::string &y_label) const;
  };

  /// Turns values into colours. A few huge values, as at a tip or a source, are left off the scale,
  /// and its bar then says so.
  class ColourScale
  {
  public:
    /// It is symmetric about 0 if there are negative values.
    explicit ColourScale(const std::vector<double> &values);

    /// It rises from `low` to `high`, whatever the values are.
    ColourScale(const std::vector<double> &values, double low, double high);

    /// White for NaN.
    std::vector<Colour>
    operator()(const std::vector<double> &values) const;

    /// Draws the colour bar to the right of the axes.
    void
    draw(Canvas &canvas, const Axes &axes, const std::string &label) const;

  private:
    double low = 0, high = 1;
    /// Among the values.
    double least = HUGE_VAL, largest = -HUGE_VAL;
  };
} // namespace arcwave::io
