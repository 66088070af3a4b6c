#include "physics/common.h"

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

    TEST(ArcFit, RefusesWhatIsNoArc)
    {
      EXPECT_REFUSED(fit_arc(ArcKind::crack, {{1, 2}, {1, 2}}), "two different points");
      EXPECT_REFUSED(fit_arc(ArcKind::crack, {{0, 0}, {1, 0}, {1, 1}, {0, 0}}), "closed");
      EXPECT_REFUSED(fit_arc(ArcKind::crack, {{0, 0}, {1, 0}}, -1), "noise level");
    }
  } // namespace
} // namespace arcwave::testing
