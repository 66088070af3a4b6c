#include "program/plot/canvas.h"

#include <cairo.h>

#include <algorithm>
#include <cstdint>
#include <stdexcept>

namespace arcwave::io
{
  namespace
  {
    using Surface = std::unique_ptr<cairo_surface_t, void (*)(cairo_surface_t *)>;

    void
    check(const cairo_status_t status)
    {
      if (status != CAIRO_STATUS_SUCCESS)
        throw std::runtime_error(std::string("cannot draw a picture: ") +
                                 cairo_status_to_string(status));
    }

    Surface
    make_surface(const double width, const double height)
    {
      Surface surface(cairo_image_surface_create(CAIRO_FORMAT_RGB24, static_cast<int>(width),
                                                 static_cast<int>(height)),
                      cairo_surface_destroy);
      check(cairo_surface_status(surface.get()));
      return surface;
    }

    void
    set_colour(cairo_t *context, const Colour &colour)
    {
      cairo_set_source_rgb(context, colour[0], colour[1], colour[2]);
    }

    /// Cairo gives up for good on control characters and Unicode's non-characters.
    std::string
    printable(std::string words)
    {
      for (std::size_t i = 0; i < words.size(); ++i)
        {
          const auto byte = [&](const std::size_t k) {
            return i + k < words.size() ? static_cast<unsigned char>(words[i + k]) : 0;
          };
          if (byte(0) < 32)
            words[i] = ' ';
          else if (byte(0) >= 0xF0 || (byte(0) == 0xEF && (byte(1) == 0xBF || byte(1) == 0xB7)))
            words.replace(i, byte(0) >= 0xF0 ? 4 : 3, "?");
        }
      return words;
    }
  } // namespace

  struct Canvas::State
  {
    Surface                                       surface;
    std::unique_ptr<cairo_t, void (*)(cairo_t *)> owner{cairo_create(surface.get()), cairo_destroy};
    cairo_t                                      *context = owner.get();
  };

  Canvas::Canvas(const double width, const double height)
    : state(std::make_unique<State>(State{make_surface(width, height)}))
  {
    set_colour(state->context, white);
    cairo_paint(state->context);
    cairo_set_line_join(state->context, CAIRO_LINE_JOIN_ROUND);
    cairo_select_font_face(state->context, "DejaVu Sans", CAIRO_FONT_SLANT_NORMAL,
                           CAIRO_FONT_WEIGHT_NORMAL);
  }

  Canvas::~Canvas() = default;

  void
  Canvas::line(const std::vector<XY> &points, const Pen &pen)
  {
    // Cairo's fixed-point coordinates would wrap round.
    constexpr double reach   = 1e6;
    cairo_t *const   context = state->context;
    for (const XY &point : points)
      if (std::abs(point[0]) < reach && std::abs(point[1]) < reach)
        cairo_line_to(context, point[0], point[1]);
      else
        cairo_new_sub_path(context);
    const double dash = 3 * pen.width;
    cairo_set_dash(context, &dash, pen.dashed ? 1 : 0, 0);
    cairo_set_line_width(context, pen.width);
    set_colour(context, pen.colour);
    cairo_stroke(context);
  }

  void
  Canvas::circle(const XY                    &centre,
                 const double                 radius,
                 const std::optional<Colour> &fill,
                 const Pen                   &rim)
  {
    cairo_t *const context = state->context;
    cairo_new_path(context);
    cairo_arc(context, centre[0], centre[1], radius, 0, 2 * pi);
    if (fill)
      {
        set_colour(context, *fill);
        cairo_fill_preserve(context);
      }
    line({}, rim);
  }

  void
  Canvas::text(const XY &position, const std::string &words, const Lettering &lettering)
  {
    const std::string shown   = printable(words);
    cairo_t *const    context = state->context;
    cairo_save(context);
    cairo_set_font_size(context, lettering.size);
    cairo_text_extents_t extents;
    cairo_text_extents(context, shown.c_str(), &extents);
    cairo_translate(context, position[0], position[1]);
    cairo_rotate(context, lettering.upright ? -pi / 2 : 0);
    cairo_move_to(context, -lettering.anchor[0] * extents.x_advance,
                  0.73 * lettering.size * (1 - lettering.anchor[1]));
    cairo_text_path(context, shown.c_str());
    if (lettering.rimmed)
      {
        set_colour(context, white);
        cairo_set_dash(context, nullptr, 0, 0);
        cairo_set_line_width(context, 3);
        cairo_stroke_preserve(context);
      }
    set_colour(context, lettering.colour);
    cairo_fill(context);
    cairo_restore(context);
  }

  void
  Canvas::image(const XY                  &corner,
                const XY                  &size,
                const std::size_t          row_length,
                const std::vector<Colour> &pixels)
  {
    const std::size_t n_rows = pixels.size() / row_length;
    const XY          counts{{static_cast<double>(row_length), static_cast<double>(n_rows)}};
    const Surface     surface = make_surface(counts[0], counts[1]);
    for (std::size_t row = 0; row < n_rows; ++row)
      {
        auto *packed = reinterpret_cast<std::uint32_t *>(
          cairo_image_surface_get_data(surface.get()) +
          (n_rows - 1 - row) * cairo_image_surface_get_stride(surface.get()));
        for (std::size_t k = 0; k < row_length; ++k)
          for (const double channel : pixels[row * row_length + k])
            packed[k] = packed[k] << 8U | static_cast<std::uint32_t>(std::lround(255 * channel));
      }
    cairo_surface_mark_dirty(surface.get());

    cairo_t *const context = state->context;
    cairo_save(context);
    cairo_translate(context, corner[0], corner[1]);
    cairo_scale(context, size[0] / counts[0], size[1] / counts[1]);
    cairo_set_source_surface(context, surface.get(), 0, 0);
    cairo_pattern_set_extend(cairo_get_source(context), CAIRO_EXTEND_PAD);
    cairo_rectangle(context, 0, 0, counts[0], counts[1]);
    cairo_fill(context);
    cairo_restore(context);
  }

  void
  Canvas::clip(const XY &corner, const XY &size)
  {
    cairo_rectangle(state->context, corner[0], corner[1], size[0], size[1]);
    cairo_clip(state->context);
  }

  void
  Canvas::unclip()
  {
    cairo_reset_clip(state->context);
  }

  std::string
  Canvas::png() const
  {
    check(cairo_status(state->context));
    std::string bytes;
    const auto  append = [](void *target, const unsigned char *data, const unsigned int length) {
      static_cast<std::string *>(target)->append(reinterpret_cast<const char *>(data), length);
      return CAIRO_STATUS_SUCCESS;
    };
    check(cairo_surface_write_to_png_stream(state->surface.get(), append, &bytes));
    return bytes;
  }
} // namespace arcwave::io
