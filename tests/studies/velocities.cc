// The velocities of arcs, against those of shapes that can be differentiated by hand.

#include "base/spectral/chebyshev.h"
#include "solver/access.h"
#include "studies/derivative/motion/velocity.h"
#include "support/errors.h"
#include "support/problems.h"

namespace
{
  using namespace arcwave;
  using namespace arcwave::internal;
  using arcwave::testing::arc_of;
  using arcwave::testing::as_point;

  /// On one piece, at its own parameter.
  Planar
  velocity_at(const Velocity &velocity, const Index arc, const Index piece, const double s)
  {
    const Series &series = Access::definition(velocity).pieces.at(arc).at(piece);
    return series.empty() ? 0 : evaluate(series, s);
  }

  constexpr std::array<double, 4> places{{-1, -0.3, 0.55, 1}};

  TEST(Velocity, OfACircularArcIsExactInAnyUnits)
  {
    for (const double unit : {1e-9, 1., 1e6})
      {
        // The radius, the half angle, and a shift that is 0, so that it suggests no step.
        const std::vector<double> at{2 * unit, 0.8, 0};
        const ParametricArcs      shape = [&](const std::vector<double> &p) {
          return std::vector{
            arc_of(ArcKind::crack,
                        [&](const double t) { return p[2] + std::polar(p[0], p[1] * t); }),
            Arc::segment(ArcKind::rigid, {0, 0}, {unit, 0})};
        };
        const Velocity by_radius(shape, at, 0), by_angle(shape, at, 1), by_shift(shape, at, 2);
        for (const double t : places)
          {
            const Planar outward = std::polar(1., at[1] * t);
            EXPECT_LT(std::abs(velocity_at(by_radius, 0, 0, t) - outward), 1e-9);
            EXPECT_LT(
              std::abs(velocity_at(by_angle, 0, 0, t) / at[0] - imaginary_unit * t * outward),
              1e-9);
            EXPECT_LT(std::abs(velocity_at(by_shift, 0, 0, t) - 1.), 1e-9);
          }
        EXPECT_TRUE(Access::definition(by_radius).pieces[1][0].empty());
        EXPECT_GE(Access::definition(by_radius).speed(), 1 - 1e-9);
      }
  }

  TEST(Velocity, OfACornerFadesAlongItsTwoPieces)
  {
    const ParametricArcs shape = [](const std::vector<double> &p) {
      return std::vector{
        Arc::polyline(ArcKind::crack, {{-2, 0}, {0, 0}, {1, p[0] * p[0]}, {4, 0}})};
    };
    const Velocity velocity(shape, {0.7}, 0);
    for (const double s : places)
      {
        EXPECT_EQ(velocity_at(velocity, 0, 0, s), 0.);
        EXPECT_LT(std::abs(velocity_at(velocity, 0, 1, s) - Planar(0, 0.7 * (1 + s))), 1e-9);
        EXPECT_LT(std::abs(velocity_at(velocity, 0, 2, s) - Planar(0, 0.7 * (1 - s))), 1e-9);
      }
  }

  TEST(Velocity, OfAFieldIsResolvedOnEachPiece)
  {
    const std::vector<Arc> arcs{Arc::polyline(ArcKind::crack, {{0, 0}, {1, 0}, {1, 1}})};
    const auto     field = [](const double t) { return Planar(std::abs(t), std::sin(20 * t)); };
    const Velocity velocity(
      arcs, [&](unsigned int /*arc*/, const double t) { return as_point(field(t)); });
    for (const double s : places)
      {
        EXPECT_LT(std::abs(velocity_at(velocity, 0, 0, s) - field((s - 1) / 2)), 1e-11);
        EXPECT_LT(std::abs(velocity_at(velocity, 0, 1, s) - field((s + 1) / 2)), 1e-11);
      }
    EXPECT_REFUSED(Velocity(arcs, [&](unsigned int /*arc*/,
                                      const double t) { return as_point(field(t - 0.3)); }),
                   "smooth");
  }

  TEST(Velocity, IsRefusedAtAKinkOfItsParameter)
  {
    const ParametricArcs shape = [](const std::vector<double> &p) {
      return std::vector{Arc::segment(ArcKind::crack, {p[0], 0}, {1, std::abs(p[1])})};
    };
    try
      {
        const Velocity velocity(shape, {0, 0}, 1);
        ADD_FAILURE() << "the kink was accepted";
      }
    catch (const ExcInvalidInput &error)
      {
        EXPECT_EQ(error.subject().kind, ErrorSubject::parameters);
        EXPECT_EQ(error.subject().numbers, std::vector<std::size_t>{1});
        EXPECT_EQ(error.cause(), "parameter 1" + error.predicate());
        EXPECT_EQ(error.cause({"left", "rise"}), "parameter rise" + error.predicate());
      }
  }
} // namespace
