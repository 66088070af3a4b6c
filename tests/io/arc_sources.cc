// Arcs from several entries and files: their names in errors, and how they follow parameters.

#include "io/files.h"

namespace
{
  using namespace arcwave;
  using namespace arcwave::testing;

  Files
  arcs_of_every_source(const std::string &parameters, const std::string &derivatives)
  {
    return {{"p.prm", problem_with(
                        {{"Arcs/Parameters", parameters},
                         {"Arcs/Curves", "crack: a*t, -9 + c*t^2"},
                         {"Arcs/Segments file", "segments.csv"},
                         {"Arcs/Points file", "points.csv"},
                         {"Arcs/Polylines", "crack: b, -3, b, -2.001; crack: 8, -1, 8 + a, -0.002"},
                         {"Arcs/Traces file", "traces.csv"},
                         {"Arcs/Snap distance", "0.01"},
                         {"Arcs/Shear stiffness", "0.5"},
                         {"Surface/Level", "0"},
                         {"Output/Derivatives", derivatives}})},
            {"segments.csv", "x1,y1,x2,y2\n0,-5,1,-5\n"},
            {"points.csv", "x,y\n0,-7\n1,-7.2\n2,-7.1\n"},
            {"traces.csv", "name,x,y\nA,-2,-2\nA,2,-2\n"}};
  }

  TEST(ParametricArcs, AreThoseOfTheFilesWhichAreNotReadAgain)
  {
    // The files are gone once read_files() returns.
    const io::Problem start = read_files(arcs_of_every_source("a = 1, c = 0.2, b = 0.5", "b, a")),
                      moved = read_files(arcs_of_every_source("a = 1.5, c = 0.2, b = -1", ""));
    const std::vector<Arc> found = start.derivatives->arcs({-1, 1.5});
    ASSERT_EQ(found.size(), 6);
    ASSERT_EQ(moved.arcs.size(), 6);
    for (std::size_t k = 0; k < found.size(); ++k)
      {
        EXPECT_EQ(found[k].stiffness().shear, 0.5);
        for (const double t : {-1., 0.3, 1.})
          EXPECT_EQ(found[k].point(t), moved.arcs[k].point(t)) << "arc " << k;
      }
    EXPECT_LT(found[3].point(1).distance({-1, -2}), 1e-14) << "it is snapped to the trace";
    EXPECT_NEAR(found[4].point(1)[1], 0, 1e-14) << "it is snapped to the surface";
    EXPECT_REFUSED(start.derivatives->arcs({-1, std::nan("")}), "p.prm");
  }

  TEST(ArcErrors, HoldTheNumbersOfTheirArcs)
  {
    const Arc level   = Arc::segment(ArcKind::crack, {-1, 0}, {1, 0}),
              far     = Arc::segment(ArcKind::crack, {5, 0}, {6, 0}),
              upright = Arc::segment(ArcKind::rigid, {0, -1}, {0, 1});
    try
      {
        const Arrangement arrangement({level, far, upright});
        ADD_FAILURE() << "a rigid arc may not cross a crack";
      }
    catch (const ExcInvalidInput &error)
      {
        EXPECT_EQ(error.subject().kind, ErrorSubject::arcs);
        EXPECT_THAT(error.subject().numbers, ::testing::ElementsAre(0, 2));
        EXPECT_EQ(error.cause(), "arcs 0 and 2" + error.predicate());
      }
  }

  TEST(ArcErrors, NameWhatTheUserWrote)
  {
    const auto refusal = [](const Settings &entries, const std::string &table = "") {
      return refusal_of([&] { read_files({{"p.prm", problem_with(entries)}, {"s.csv", table}}); });
    };
    using ::testing::ContainsRegex;
    using ::testing::HasSubstr;
    EXPECT_THAT(
      refusal({{"Arcs/Segments file", "s.csv"}}, "name,kind,x1,y1,x2,y2\nbolt,rigid,0,-1,0,1\n"),
      ContainsRegex("p.prm.*: arcs 0 and 1 .*the second is 'bolt'; see also .*s.csv"));
    EXPECT_THAT(
      refusal({{"Arcs/Traces file", "s.csv"}},
              "name,kind,x,y\nA,crack,0,1\nA,crack,2,1\nB,rigid,1,1\nB,rigid,3,1\n"),
      ContainsRegex("s.csv.*: the trace 'A' and the trace 'B' in .*s.csv.* run along each other"));

    const auto under_surface = [&](const std::string &curve) {
      return refusal({{"Surface/Level", "0"}, {"Arcs/Curves", curve}});
    };
    EXPECT_THAT(under_surface("crack: 0, t - 0.99"),
                ContainsRegex("p.prm.*: arc 0 .*trims a short stub"));
    EXPECT_THAT(under_surface("crack: t, 0.1 - t^2"),
                ::testing::AllOf(HasSubstr("in the air"), ::testing::Not(HasSubstr("stub"))));
  }
} // namespace
