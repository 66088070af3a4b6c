// Pictures are decoded again, and judged by their pixels.

#include "program/plot/pictures.h"

#include <gtest/gtest.h>

#include <cairo.h>

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <functional>
#include <memory>

namespace
{
  using namespace arcwave::io;

  struct Pixel
  {
    int red, green, blue;

    int
    lightness() const
    {
      return (red + green + blue) / 3;
    }
  };

  /// In pixels from the top left corner, with both ends included.
  struct Box
  {
    int left = 1 << 30, right = -1, top = 1 << 30, bottom = -1;

    /// The pixel at shares of the width and of the height, from the lower left corner.
    std::array<int, 2>
    at(const double x, const double y) const
    {
      return {{left + static_cast<int>(x * (right - left)),
               bottom - static_cast<int>(y * (bottom - top))}};
    }
  };

  class Picture
  {
  public:
    explicit Picture(const std::string &png)
      : surface(nullptr, cairo_surface_destroy)
    {
      std::string_view rest = png;
      surface.reset(cairo_image_surface_create_from_png_stream(
        [](void *source, unsigned char *bytes, const unsigned int n) {
          auto &unread = *static_cast<std::string_view *>(source);
          if (unread.size() < n)
            return CAIRO_STATUS_READ_ERROR;
          std::copy_n(unread.begin(), n, bytes);
          unread.remove_prefix(n);
          return CAIRO_STATUS_SUCCESS;
        },
        &rest));
      EXPECT_EQ(cairo_surface_status(surface.get()), CAIRO_STATUS_SUCCESS);
    }

    Pixel
    operator[](const std::array<int, 2> &place) const
    {
      const std::ptrdiff_t stride = cairo_image_surface_get_stride(surface.get());
      std::uint32_t        word   = 0;
      std::memcpy(&word,
                  cairo_image_surface_get_data(surface.get()) + place[1] * stride +
                    place[0] * sizeof word,
                  sizeof word);
      const auto channel = [&](const unsigned int shift) {
        return static_cast<int>(word >> shift & 255U);
      };
      return {channel(16), channel(8), channel(0)};
    }

    /// Round the chosen pixels in the columns before `end`.
    Box
    box_of(const std::function<bool(Pixel)> &is_chosen, const int end) const
    {
      Box box;
      for (int y = 0; y < cairo_image_surface_get_height(surface.get()); ++y)
        for (int x = 0; x < std::min(end, cairo_image_surface_get_width(surface.get())); ++x)
          if (is_chosen((*this)[{{x, y}}]))
            box = {std::min(box.left, x), std::max(box.right, x), std::min(box.top, y),
                   std::max(box.bottom, y)};
      return box;
    }

  private:
    std::unique_ptr<cairo_surface_t, void (*)(cairo_surface_t *)> surface;
  };

  bool
  is_coloured(const Pixel pixel)
  {
    return std::max({pixel.red, pixel.green, pixel.blue}) -
             std::min({pixel.red, pixel.green, pixel.blue}) >
           25;
  }

  /// The colour bar of a field, and the legends of plots, lie beyond these columns.
  constexpr int end_of_field = 830, end_of_polar_plot = 600;

  /// In the window from (0, 0) to (4, 2).
  Picture
  picture_of(const std::function<double(double, double)> &field,
             const std::vector<Outline>                  &arcs = {})
  {
    const Grid          grid{{{0, 0}}, {{4, 2}}, {{80, 40}}};
    std::vector<double> values(grid.n_points());
    for (std::size_t k = 0; k < values.size(); ++k)
      values[k] = field(grid.point(k)[0], grid.point(k)[1]);
    return Picture(field_picture("title", "quantity", grid, values, arcs));
  }

  Box
  window()
  {
    return picture_of([](double, double) { return 1; }).box_of(is_coloured, end_of_field);
  }

  TEST(Pictures, AFieldKeepsItsProportionsAndGrowsLighterWithItsValue)
  {
    const Box box = window();
    EXPECT_NEAR(box.right - box.left, 2 * (box.bottom - box.top), 6);
    const Picture picture = picture_of([](const double x, const double y) { return x + 4 * y; });
    int           before  = 0;
    for (const auto &[x, y] :
         {std::pair(0.1, 0.1), std::pair(0.9, 0.1), std::pair(0.1, 0.9), std::pair(0.9, 0.9)})
      {
        EXPECT_GT(picture[box.at(x, y)].lightness(), before + 15) << x << ' ' << y;
        before = picture[box.at(x, y)].lightness();
      }
  }

  TEST(Pictures, SignsAreRedAndBlueAndWhatIsMissingIsWhite)
  {
    const Box     box = window();
    const Picture picture =
      picture_of([](const double x, const double y) { return y > 1.5 ? std::nan("") : x - 2; });
    EXPECT_GT(picture[box.at(0.1, 0.3)].blue, picture[box.at(0.1, 0.3)].red + 50);
    EXPECT_GT(picture[box.at(0.9, 0.3)].red, picture[box.at(0.9, 0.3)].blue + 50);
    EXPECT_EQ(picture[box.at(0.1, 0.9)].lightness(), 255);
  }

  TEST(Pictures, ACrackIsASolidLineInItsPlaceAndARigidArcIsDashed)
  {
    const Box     box = window();
    const Picture picture =
      picture_of([](double, double) { return 1; },
                 {{{{{1, 0.5}}, {{3, 0.5}}}, "", false}, {{{{1, 1.5}}, {{3, 1.5}}}, "", true}});
    const auto dark_share = [&](const double begin, const double end, const double height) {
      int n_dark            = 0;
      const auto [first, y] = box.at(begin, height);
      const int last        = box.at(end, height)[0];
      for (int x = first; x < last; ++x)
        n_dark += std::min({picture[{{x, y - 1}}].lightness(), picture[{{x, y}}].lightness(),
                            picture[{{x, y + 1}}].lightness()}) < 60 ?
                    1 :
                    0;
      return static_cast<double>(n_dark) / (last - first);
    };
    EXPECT_EQ(dark_share(0.26, 0.74, 0.25), 1);
    EXPECT_EQ(dark_share(0.02, 0.24, 0.25), 0);
    EXPECT_NEAR(dark_share(0.26, 0.74, 0.75), 0.6, 0.3);
  }

  TEST(Pictures, APolarPlotCountsAnglesFromTheRightTowardsTheTop)
  {
    const auto box_of = [](const std::function<double(double)> &pattern) {
      Series series{"", std::vector<double>(360)};
      for (std::size_t k = 0; k < series.values.size(); ++k)
        series.values[k] = pattern(static_cast<double>(k) * degree);
      return Picture(polar_plot("title", {series})).box_of(is_coloured, end_of_polar_plot);
    };
    const Box circle = box_of([](double) { return 1; });
    const Box lobe =
      box_of([](const double angle) { return angle <= arcwave::io::pi / 2 ? 1 : 0; });
    EXPECT_NEAR(circle.right - circle.left, circle.bottom - circle.top, 2);
    EXPECT_NEAR(lobe.left, circle.at(0.5, 0.5)[0], 3);
    EXPECT_NEAR(lobe.bottom, circle.at(0.5, 0.5)[1], 3);
    EXPECT_NEAR(lobe.right, circle.right, 2);
    EXPECT_NEAR(lobe.top, circle.top, 2);
  }

  TEST(Pictures, ATracePeaksAtItsTime)
  {
    const Picture picture(
      trace_plot("title", {0, 2, 3, 4, 10}, {{"probe", {{"", {0, 0, 1, 0, 0}}}}}));
    const Box trace   = picture.box_of(is_coloured, 1 << 30);
    const auto [x, y] = trace.at(0.3, 1);
    EXPECT_EQ(picture.box_of(is_coloured, x + 3).top, y);
    EXPECT_GT(picture.box_of(is_coloured, x - 10).top, y + 5);
  }

  TEST(Pictures, AClippedScaleGivesWayToANote)
  {
    const auto bar_of = [](const double spike) {
      const Picture picture = picture_of(
        [&](const double x, const double y) { return x == 0 && y == 0 ? spike : x - 2; });
      int first = 0, last = 0;
      while (!is_coloured(picture[{{end_of_field + 18, first}}]))
        ++first;
      for (last = window().bottom; !is_coloured(picture[{{end_of_field + 18, last}}]);)
        --last;
      return std::pair(first - window().top > 20, window().bottom - last > 20);
    };
    EXPECT_EQ(bar_of(-2), std::pair(false, false));
    EXPECT_EQ(bar_of(50), std::pair(true, false));
    EXPECT_EQ(bar_of(-50), std::pair(false, true));
    // The note has the value.
    const Grid grid{{{0, 0}}, {{1, 1}}, {{1, 1}}};
    const auto with_peak = [&](const double peak) {
      return field_picture("", "", grid, {0, 0, 0, peak}, {}, XY{{0, 1}});
    };
    EXPECT_NE(with_peak(20), with_peak(30));
  }

  TEST(Pictures, TracesSayHowManyProbesTheyLeaveOut)
  {
    const auto with_probes = [](const std::size_t n) {
      return trace_plot("", {0, 1}, std::vector<Panel>(n, {"", {{"", {0, 1}}}}));
    };
    const auto first_ink = [](const std::string &png) {
      return Picture(png)
        .box_of([](const Pixel pixel) { return pixel.lightness() < 128; }, 1 << 30)
        .top;
    };
    EXPECT_GT(first_ink(with_probes(12)), 50);
    EXPECT_LT(first_ink(with_probes(13)), 50);
    EXPECT_NE(with_probes(13), with_probes(41));
  }

  TEST(Pictures, AMapShowsItsTipsByTheirValuesAndItsFaultsWhereTheyAre)
  {
    MapView map;
    map.arcs   = {{{{{0, 0}}, {{4, 0}}}, "", false}, {{{{1, 0}}, {{1, 2}}}, "", false}};
    map.tips   = {{{0, 0}}, {{4, 0}}, {{1, 2}}};
    map.values = {1, 2, 3};
    const Picture plain(map_picture("title", map));
    // The window is 720 pixels wide, and 6% wider than the map. The legend ends above row 80.
    const auto pixel = [](const double x, const double y) {
      constexpr double scale = 720 / 4.24;
      return std::array{static_cast<int>(460 + scale * (x - 2)),
                        static_cast<int>(80 + scale * (2.12 - y))};
    };
    EXPECT_GT(plain[pixel(4, 0)].lightness(), plain[pixel(0, 0)].lightness() + 20);
    EXPECT_GT(plain[pixel(1, 2)].lightness(), plain[pixel(4, 0)].lightness() + 20);
    EXPECT_LT(plain[pixel(1, 1)].lightness(), 200);
    EXPECT_EQ(plain[pixel(2, 1)].lightness(), 255);

    for (const auto list :
         {&MapView::abutments, &MapView::crossings, &MapView::repairs, &MapView::near_misses})
      {
        MapView marked = map;
        marked.*list   = {{{3, 1}}};
        const Picture picture(map_picture("title", marked));
        int           n_coloured = 0;
        for (auto place = pixel(2.9, 1); place[0] <= pixel(3.1, 1)[0]; ++place[0])
          n_coloured += is_coloured(picture[place]) && !is_coloured(plain[place]) ? 1 : 0;
        EXPECT_GE(n_coloured, 2);
      }
  }
} // namespace
