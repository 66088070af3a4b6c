#include "physics/common.h"
#include "support/draws.h"

namespace arcwave::testing
{
  namespace
  {
    using Shape = std::function<Planar(double)>;

    const std::map<std::string, Shape> smooth_shapes = {
      {"line", [](double t) { return Planar(t, 0.4 * t); }},
      {"parabola", [](double t) { return Planar(t, 0.5 * t * t); }},
      {"sine", [](double t) { return Planar(t, 0.3 * std::sin(2 * t)); }},
      {"waves", [](double t) { return Planar(t, 0.15 * std::sin(7 * t)); }},
      {"semicircle", [](double t) { return std::polar(1., pi * t / 2); }},
      {"horseshoe", [](double t) { return std::polar(1., 2.7 * t); }},
      {"spiral", [](double t) { return std::polar(std::exp(t) / 2, 5 * t); }}};

    /// Two straight legs that turn by `angle` at t = 0.2, where they pass through the origin.
    Shape
    kinked(const double angle)
    {
      return [=](const double t) { return (t - 0.2) * std::polar(1., t < 0.2 ? 0 : angle); };
    }

    /// Both ends and points between them, with gaps that differ by a factor of up to 20.
    std::vector<Point>
    measure(const Shape &shape, const Index n, const double noise, const Index seed)
    {
      Random              random(seed);
      std::vector<double> t{0};
      while (t.size() < n)
        t.push_back(t.back() + random.uniform(0.05, 1));
      std::vector<Point> points;
      for (const double value : t)
        {
          const double radius = noise * std::sqrt(-2 * std::log(1 - random.uniform(0, 1)));
          const Planar point =
            shape(2 * value / t.back() - 1) + std::polar(radius, random.uniform(0, 2 * pi));
          points.emplace_back(point.real(), point.imag());
        }
      return points;
    }

    /// How far the arc strays from the shape, which goes on beyond its ends.
    double
    deviation(const Arc &arc, const Shape &shape)
    {
      double largest = 0, t = -1;
      for (int k = -200; k <= 200; ++k)
        {
          const Planar point(arc.point(k / 200.)[0], arc.point(k / 200.)[1]);
          for (int step = 0; step < 8; ++step)
            t += ((point - shape(t)) * 2e-6 / (shape(t + 1e-6) - shape(t - 1e-6))).real();
          largest = std::max(largest, std::abs(point - shape(t)));
        }
      return largest;
    }

    TEST(ArcFit, FindsTheShapeAndTheNoise)
    {
      for (const auto &[name, shape] : smooth_shapes)
        {
          const ArcFit exact = fit_arc(ArcKind::crack, measure(shape, 100, 0, 1));
          EXPECT_LT(deviation(exact.arc, shape), 1e-5) << name;

          const ArcFit noisy = fit_arc(ArcKind::rigid, measure(shape, 200, 1e-3, 2));
          EXPECT_EQ(noisy.arc.kind(), ArcKind::rigid);
          EXPECT_LT(deviation(noisy.arc, shape), 3e-3) << name;
          EXPECT_NEAR(noisy.noise_level, 1e-3, 2e-4) << name;
          EXPECT_NEAR(noisy.rms_distance, 1e-3, 2e-4) << name;
          EXPECT_TRUE(exact.corners.empty() && noisy.corners.empty()) << name;
        }
    }

    TEST(ArcFit, SmoothsAsMuchAsTheGivenNoiseAllows)
    {
      const auto points = measure(smooth_shapes.at("waves"), 100, 1e-4, 3);
      EXPECT_LT(fit_arc(ArcKind::crack, points, 1e-4).largest_distance, 5e-4);
      EXPECT_LE(fit_arc(ArcKind::crack, points, 0.5).degree, 1U);
    }

    TEST(ArcFit, NamesACorner)
    {
      for (const double angle : {0.2, 0.8, 2.6})
        for (const double noise : {0., 1e-3})
          {
            const auto   points = measure(kinked(angle), 60, noise, 1);
            const ArcFit fit    = fit_arc(ArcKind::crack, points);
            ASSERT_EQ(fit.corners.size(), 1U) << angle << ' ' << noise;
            EXPECT_NEAR(fit.corners[0].angle, angle, 0.03);
            EXPECT_LT(points[fit.corners[0].point].norm(), 0.1);
          }
    }

    TEST(ArcFit, NamesTheCornerThatNoArcCanFollow)
    {
      for (Index seed = 0; seed < 4; ++seed)
        {
          const auto  points  = measure(kinked(pi / 4), 30, 0, seed);
          std::size_t corners = 0;
          const auto  refusal =
            refusal_of([&] { corners = fit_arc(ArcKind::crack, points).corners.size(); });
          EXPECT_TRUE(corners == 1 || refusal.find("corner") != std::string::npos) << refusal;
        }
    }

    /// The angle between the arc and the shape at the worse tip.
    double
    tip_error(const Arc &arc, const Shape &shape)
    {
      double largest = 0;
      for (const double t : {-1., 1.})
        largest =
          std::max(largest, std::abs(std::arg(Planar(arc.derivative(t)[0], arc.derivative(t)[1]) /
                                              (shape(t + 1e-6) - shape(t - 1e-6)))));
      return largest;
    }

    /// Worked out apart from the library.
    double
    distance_from_polyline(const Arc &arc, const std::vector<Point> &points)
    {
      double largest = 0;
      for (int k = -500; k <= 500; ++k)
        {
          const Point point = arc.point(k / 500.);
          double      least = internal::infinity;
          for (Index i = 1; i < points.size(); ++i)
            {
              const auto   step = points[i] - points[i - 1];
              const double share =
                std::clamp((point - points[i - 1]) * step / (step * step), 0., 1.);
              least = std::min(least, point.distance(points[i - 1] + share * step));
            }
          largest = std::max(largest, least);
        }
      return largest;
    }

    TEST(ArcFit, FollowsExactSamplesToManyDigits)
    {
      for (const auto &[name, n, limit] : {std::tuple("parabola", 5, 1e-12),
                                           {"sine", 11, 1e-4},
                                           {"sine", 40, 1e-10},
                                           {"semicircle", 40, 1e-8}})
        {
          const Shape  &shape = smooth_shapes.at(name);
          const PathFit fit   = fit_path(ArcKind::crack, measure(shape, n, 0, 4), Corners::keep);
          EXPECT_LT(deviation(fit.arc, shape), limit) << name << ' ' << n;
          EXPECT_TRUE(fit.arc.corners().empty()) << name << ' ' << n;
        }
    }

    TEST(ArcFit, DoesNotSwingBetweenTheRoughPointsOfATrace)
    {
      for (const Index seed : seeds(60))
        {
          Random             random(seed);
          std::vector<Point> points{{466000, 6691582}};
          const double       roughness = random.log_uniform(0.02, 0.6);
          double             length = 0, heading = 0;
          while (points.size() < 3 + seed % 25)
            {
              heading           = 0.7 * heading + random.uniform(-roughness, roughness);
              const double step = random.log_uniform(0.1, 3);
              points.push_back(points.back() + step * Point(std::cos(heading), std::sin(heading)));
              length += step;
            }
          for (const Corners corners : {Corners::keep, Corners::round})
            {
              const PathFit fit      = fit_path(ArcKind::crack, points, corners);
              const double  distance = distance_from_polyline(fit.arc, points);
              EXPECT_LT(std::max(distance, fit.largest_distance), 0.05 * length) << seed;
              EXPECT_NEAR(fit.polyline_distance, distance, 2e-3 * length) << seed;
              EXPECT_TRUE(corners == Corners::keep || fit.arc.corners().empty()) << seed;
            }
        }
    }

    TEST(ArcFit, KeepsFewRoughPointsNearlyStraightOrSaysThatItCannot)
    {
      const Shape &line       = smooth_shapes.at("line");
      Index        n_straight = 0;
      for (const Index seed : seeds(100))
        {
          const PathFit fit =
            fit_path(ArcKind::crack, measure(line, 7 + seed % 5, 0.016, seed), Corners::keep);
          const double error = tip_error(fit.arc, line);
          n_straight += error < 0.1 && fit.corners.empty() ? 1 : 0;
          EXPECT_TRUE(error < 0.2 || fit.follows_polyline ||
                      std::max(fit.tip_uncertainty[0], fit.tip_uncertainty[1]) > 0.05)
            << seed;
        }
      EXPECT_GE(10 * n_straight, 9 * seeds(100).size());
    }

    TEST(ArcFit, CrossesALongGapInAStraightLine)
    {
      for (const double noise : {0., 1e-4, 1e-3})
        for (const double slope : {0., 0.1, 0.6})
          for (const Corners corners : {Corners::keep, Corners::round})
            {
              const Shape wing = [&](double t) {
                return Planar(1 + t, (1 + t) * (slope + 0.1 * (1 + t)));
              };
              auto points = measure(wing, 40, noise, 5);
              points.insert(points.begin(), {-3, 0});
              const Arc arc = fit_path(ArcKind::crack, points, corners).arc;
              EXPECT_LT(std::abs(arc.normal(-1)[0]), 0.01) << noise << ' ' << slope;
              EXPECT_LT(std::abs(arc.point(-0.5)[1]), 5e-3) << noise << ' ' << slope;
            }
    }

    TEST(ArcFit, BendsAcrossAGapWhoseCourseThePointsShow)
    {
      const Shape &shape  = smooth_shapes.at("parabola");
      auto         points = measure(shape, 60, 1e-3, 6);
      points.erase(points.begin() + 20, points.begin() + 40);
      EXPECT_LT(deviation(fit_path(ArcKind::crack, points, Corners::keep).arc, shape), 2e-3);
    }

    TEST(ArcFit, KeepsACornerThatLiesBetweenThePoints)
    {
      for (const double angle : {0.3, 0.8, 2.6})
        for (const double noise : {0., 1e-3})
          {
            const auto    points = measure(kinked(angle), 60, noise, 7);
            const PathFit fit    = fit_path(ArcKind::crack, points, Corners::keep);
            ASSERT_EQ(fit.arc.corners().size(), 1U) << angle << ' ' << noise;
            EXPECT_LT(fit.arc.point(fit.arc.corners()[0]).norm(), 1e-12 + 5 * noise);
            EXPECT_LT(tip_error(fit.arc, kinked(angle)), 1e-9 + 5 * noise);
            EXPECT_FALSE(fit.follows_polyline);

            const ArcFit smooth = fit_arc(ArcKind::crack, points);
            EXPECT_TRUE(smooth.arc.corners().empty());
            EXPECT_LT(smooth.largest_distance, 0.015);
            EXPECT_LT(tip_error(smooth.arc, kinked(angle)), 0.015);
          }
    }

    TEST(ArcFit, KeepsEveryCornerOfAZigzag)
    {
      std::vector<Point> points;
      points.reserve(81);
      for (int k = 0; k <= 80; ++k)
        points.emplace_back(k, std::abs(k % 10 - 5));
      const PathFit fit = fit_path(ArcKind::crack, points, Corners::keep);
      EXPECT_EQ(fit.arc.corners().size(), 15U);
      EXPECT_LT(fit.polyline_distance, 1e-10);
    }

    TEST(ArcFit, MakesNoCornersOfNoisePixelsOrAStrayPoint)
    {
      const auto is_smooth = [](const std::vector<Point> &points) {
        const PathFit fit = fit_path(ArcKind::crack, points, Corners::keep);
        return fit.corners.empty() && !fit.follows_polyline;
      };
      const Shape &sine = smooth_shapes.at("sine");
      for (const Index seed : seeds(20))
        EXPECT_TRUE(is_smooth(
          measure(sine, 40 + 3 * (seed % 20), Random(seed).log_uniform(1e-4, 0.02), seed)))
          << seed;

      for (const double slope : {0.03, 0.2, 0.5})
        {
          std::vector<Point> pixels;
          pixels.reserve(150);
          for (int k = 0; k < 150; ++k)
            pixels.emplace_back(k, std::round(50 * slope * std::sin(k / 50.)));
          EXPECT_TRUE(is_smooth(pixels)) << slope;
        }

      auto points = measure(sine, 80, 1e-4, 8);
      points[40][1] += 0.02;
      EXPECT_TRUE(is_smooth(points));
    }

    TEST(ArcFit, KnowsHowUncertainItsTipsAre)
    {
      // The slope of a line through two points has the standard error sqrt(2) noise / length.
      EXPECT_NEAR(
        fit_path(ArcKind::crack, {{0, 0}, {10, 0}}, Corners::keep, 0.1).tip_uncertainty[1], 0.01414,
        1e-5);

      const Shape &sine  = smooth_shapes.at("sine");
      double       error = 0, claim = 0;
      for (const Index seed : seeds(30))
        {
          const PathFit fit =
            fit_path(ArcKind::crack, measure(sine, 40, 5e-3, seed), Corners::keep);
          error += tip_error(fit.arc, sine);
          claim += std::max(fit.tip_uncertainty[0], fit.tip_uncertainty[1]);
        }
      EXPECT_LT(error, 2 * claim);
      EXPECT_GT(error, claim / 3);
    }

    TEST(ArcFit, RefusesPointsOutOfOrder)
    {
      auto points = measure(smooth_shapes.at("horseshoe"), 40, 0, 9);
      std::sort(points.begin(), points.end(),
                [](const Point &a, const Point &b) { return a[0] < b[0]; });
      for (const Corners corners : {Corners::keep, Corners::round})
        EXPECT_REFUSED(fit_path(ArcKind::crack, points, corners), "in order");
    }

    TEST(ArcFit, RefusesWhatIsNoArc)
    {
      EXPECT_REFUSED(fit_arc(ArcKind::crack, {{1, 2}, {1, 2}}), "two different points");
      EXPECT_REFUSED(fit_arc(ArcKind::crack, {{0, 0}, {1, 0}, {1, 1}, {0, 0}}), "closed");
      EXPECT_REFUSED(fit_arc(ArcKind::crack, {{0, 0}, {1, 0}}, -1), "noise level");
    }
  } // namespace
} // namespace arcwave::testing
