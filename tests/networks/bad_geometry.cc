// Geometry that has no meaning is refused with its cause and its place.

#include <arcwave/arrangement.h>

#include "support/errors.h"
#include "support/problems.h"
#include "support/solids.h"

namespace arcwave::testing
{
  namespace
  {

    Arc
    crack(const std::vector<dealii::Point<2>> &points)
    {
      return Arc::polyline(ArcKind::crack, points);
    }

    TEST(BadGeometry, Holes)
    {
      EXPECT_REFUSED(Arc::hole([](double t) { return as_point(std::polar(1., 3 * t)); }),
                     "not closed");
      EXPECT_REFUSED(Arc::hole([](double t) {
                       return as_point({std::cos(pi * t), std::sin(2 * pi * t)});
                     }),
                     "itself");
      EXPECT_REFUSED(Arc::polygonal_hole({{0, 0}, {1, 1}, {1, 0}, {0, 1}}), "(0.5,0.5)");
      EXPECT_REFUSED(Arc::polygonal_hole({{0, 0}, {1, 1}}), "at least 3");
      EXPECT_REFUSED(Arrangement({round_hole(0, 1), crack({{0.5, 0}, {2, 0}})}), "inside the hole");
      EXPECT_REFUSED(Arrangement({round_hole(0, 1), round_hole(0.1, 0.3)}), "inside the hole");
      EXPECT_REFUSED(Arrangement({round_hole(0, 1), round_hole(1, 1)}), "inside the hole");

      auto data         = settings(1e-6);
      data.probe_points = {{0.25, 0.5}};
      EXPECT_REFUSED(ScatteringProblem({round_hole(0, 1)}, solid, 1, data), "(0.25,0.5) is inside");
      EXPECT_REFUSED(ScatteringProblem({round_hole(0, 1)}, solid, 1)
                       .solve(Load::point_force({0.2, 0}, as_point(1))),
                     "inside the hole");
    }

    TEST(BadGeometry, AProbeMayLieOnAWallButNotOnItsCorner)
    {
      for (const dealii::Point<2> &origin : {dealii::Point<2>(), dealii::Point<2>(5e5, 7e6)})
        {
          const auto at = [&](const double x, const double y) {
            return origin + dealii::Tensor<1, 2>({x, y});
          };
          const Arc hole = Arc::polygonal_hole({at(0, 0), at(5, 0), at(10.3, 0), at(4.2, 8.7)});
          auto      data = settings(1e-4);
          for (const dealii::Point<2> &corner : {at(0, 0), at(10.3, 0), at(4.2, 8.7)})
            {
              data.probe_points = {corner};
              EXPECT_REFUSED(ScatteringProblem({hole}, solid, 0, data), "on a corner of arc 0");
            }
          data.probe_points = {at(5, 0), at(2, 0), at(10.301, 0)};
          EXPECT_NO_THROW(ScatteringProblem({hole}, solid, 0, data));
        }
    }

    TEST(BadGeometry, Polylines)
    {
      EXPECT_REFUSED(crack({{0, 0}}), "at least 2");
      EXPECT_REFUSED(crack({{0, 0}, {1, 0}, {0.5, 0}}), "along itself");
      EXPECT_REFUSED(crack({{0, 0}, {1, NAN}}), "finite");
      EXPECT_REFUSED(Arrangement({crack({{0, 0}, {2, 0}}), crack({{1, 0}, {3, 0}})}),
                     "along each other");
      EXPECT_REFUSED(
        Arrangement({crack({{0, 0}, {2, 0}}), Arc::segment(ArcKind::rigid, {1, -1}, {1, 1})}),
        "meet at (1,0), and a rigid arc");
    }

    TEST(BadGeometry, Stiffness)
    {
      EXPECT_REFUSED(crack({{0, 0}, {1, 0}}).with_stiffness({1, -2}), "shear stiffness");
      EXPECT_REFUSED(round_hole(0, 1).with_stiffness({1, 1}), "only a crack");
    }

    TEST(BadGeometry, PlacesKeepTheDigitsOfAMap)
    {
      ScatteringProblem::AdditionalData data;
      data.junctions = false;
      EXPECT_REFUSED(
        ScatteringProblem({Arc::segment(ArcKind::crack, {500010, 7000123.25}, {500020, 7000123.25}),
                           Arc::segment(ArcKind::crack, {500012.5, 7000120}, {500012.5, 7000130})},
                          solid, 0, data),
        "(500012.5,7000123.25)");
    }

    TEST(Arrangement, FindsJunctionsAndBlocks)
    {
      std::vector<Arc> arcs = crossing_cracks();
      EXPECT_EQ(Arrangement(arcs).junctions().size(), 3);
      EXPECT_EQ(Arrangement(arcs).n_loose_blocks(), 1);
      arcs[1] = arcs[1].with_stiffness({1, 0});
      EXPECT_EQ(Arrangement(arcs).n_loose_blocks(), 0);
      EXPECT_EQ(Arrangement(arcs).n_loose_blocks(Polarization::anti_plane), 1);

      const Arrangement star(
        {crack({{-1, 0}, {1, 0}}), crack({{0, 0}, {0, 1}}), crack({{1, -1}, {0, 0}})});
      ASSERT_EQ(star.junctions().size(), 1);
      EXPECT_THAT(star.junctions()[0].branches, ::testing::UnorderedElementsAre(0, 0, 1, 2));
    }
  } // namespace
} // namespace arcwave::testing
