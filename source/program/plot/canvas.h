#pragma once

#include "program/request.h"

#include <memory>

namespace arcwave::io
{
  /// Red, green and blue, from 0 to 1.
  using Colour = std::array<double, 3>;

  constexpr Colour black{{0, 0, 0}}, grey{{0.8, 0.8, 0.8}}, white{{1, 1, 1}};

  /// A white sheet, drawn on with Cairo. Positions are pixels from the top left corner.
  class Canvas
  {
  public:
    Canvas(double width, double height);
    ~Canvas();

    struct Pen
    {
      Colour colour = black;
      double width  = 1;
      bool   dashed = false;
    };

    void
    line(const std::vector<XY> &points, const Pen &pen);

    /// A disc with a rim. Without a `fill` it is a ring.
    void
    circle(const XY &centre, double radius, const std::optional<Colour> &fill, const Pen &rim);

    struct Lettering
    {
      /// The place in the text's box that lies at the position, from 0 to 1 in both directions.
      XY     anchor{{0.5, 0.5}};
      double size   = 13;
      Colour colour = black;
      /// Whether it reads from the bottom to the top.
      bool upright = false;
      /// Whether it has a white rim, to stand out from an image.
      bool rimmed = false;
    };

    /// Any UTF-8 text, shown as it is.
    void
    text(const XY &position, const std::string &words, const Lettering &lettering);

    /// Stretches rows of colours, the lowest first, over a rectangle.
    void
    image(const XY                  &corner,
          const XY                  &size,
          std::size_t                row_length,
          const std::vector<Colour> &pixels);

    /// Keeps all drawing within a rectangle, until unclip().
    void
    clip(const XY &corner, const XY &size);

    void
    unclip();

    /// The bytes of a PNG file.
    std::string
    png() const;

  private:
    struct State;

    std::unique_ptr<State> state;
  };
} // namespace arcwave::io
