#include "io/mutations.h"

namespace
{
  using namespace arcwave;
  using namespace arcwave::testing;
  using ::testing::Contains;
  using ::testing::ElementsAre;
  using ::testing::HasSubstr;
  using ::testing::IsEmpty;

  Files
  files_of(const std::string &table, std::map<std::string, std::string> entries = {})
  {
    entries.insert({{"Arcs/Curves", ""}, {"Arcs/Points file", "s.csv"}});
    return {{"p.prm", problem_with(entries)}, {"s.csv", table}};
  }

  io::Problem
  read(const std::string &table, const std::map<std::string, std::string> &entries = {})
  {
    return read_files(files_of(table, entries));
  }

  /// Rows for x from `first` to `last` along a level line.
  std::string
  level(const std::string &name, const int first, const int last, const int y)
  {
    std::string rows;
    for (int x = first; x <= last; ++x)
      rows += io::concatenate(name, ",", x, ",", y, "\n");
    return rows;
  }

  /// A V with a corner of 53 degrees at (0, y).
  std::string
  vee(const std::string &name, const int y)
  {
    std::string rows;
    for (int x = -10; x <= 10; ++x)
      rows += io::concatenate(name, ",", x, ",", y + 0.5 * std::abs(x), "\n");
    return rows;
  }

  /// Nine points that alternate about the x axis, from a low one.
  const std::string rough = "arc,x,y\na,0,-0.1\na,1,0.1\na,2,-0.1\na,3,0.1\na,4,-0.1\na,5,0.1\n"
                            "a,6,-0.1\na,7,0.1\na,8,-0.1\n";

  TEST(MeasuredPoints, OnePathNeedsNoName)
  {
    for (const char *table :
         {"x,y\n0,0\n1,1\n3,3\n", "y;x\n0;0\n1;1\n3;3\n", "ID,x,y\n1,0,0\n2,1,1\n3,3,3\n",
          "name,x,y\nc,0,0\nc,1,1\nc,3,3\n", "The x and y of a crack\narc,x,y\nc,0,0\nc,3,3\n"})
      {
        const io::Problem problem = read(table);
        ASSERT_EQ(problem.arcs.size(), 1U) << table;
        EXPECT_NEAR(problem.arcs[0].length(), 3 * std::sqrt(2.), 1e-13) << table;
      }
    EXPECT_EQ(read("x,y\n0,0\n1,0\n\n2,0\n3,0\n").arcs.size(), 1U);
  }

  TEST(MeasuredPoints, ANameOnItsFirstRowServesTheRowsBelow)
  {
    const io::Problem problem = read("arc,x,y,kind\na,0,0,\n,1,0,\n,2,0,\nb,0,1,rigid\n,5,1,\n");
    ASSERT_EQ(problem.arcs.size(), 2U);
    EXPECT_NEAR(problem.labels[0].length, 2, 1e-13);
    EXPECT_NEAR(problem.labels[1].length, 5, 1e-13);
    EXPECT_EQ(problem.labels[1].name, "b");
    EXPECT_EQ(problem.arcs[1].kind(), ArcKind::rigid);
    EXPECT_THAT(problem.warnings, IsEmpty());
    EXPECT_REFUSED(read("arc,x,y\n,0,0\n,1,0\nb,0,1\n,5,1\n"),
                   "s.csv:2: the column 'arc' has no value");
  }

  TEST(MeasuredPoints, RowsThatTakeTurnsOrGoOnAreJoined)
  {
    std::string interleaved = "arc,x,y\n";
    for (int x = 0; x <= 6; ++x)
      interleaved += level("a", x, x, 0) + level("b", x, x, 2);
    for (const std::string &table : {interleaved, "arc,x,y\n" + level("a", 0, 3, 0) +
                                                    level("b", 0, 3, 2) + level("a", 3, 6, 0)})
      {
        const io::Problem problem = read(table);
        ASSERT_EQ(problem.arcs.size(), 2U);
        EXPECT_NEAR(problem.arcs[0].length(), 6, 1e-13);
        EXPECT_THAT(problem.warnings, IsEmpty());
      }
  }

  TEST(MeasuredPoints, ADoubtfulBreakIsRefusedUntilItIsSettled)
  {
    const std::string start = "arc,x,y\n" + level("a", 0, 3, 0) + level("b", 0, 3, 2);
    for (const auto &doubt : Settings{
           {start + level("a", 9, 12, 0), "s.csv:10: the name 'a' comes again"},
           {start + level("a", 4, 6, 0), "s.csv:10: the name 'a' comes again"},
           {"x,y\n0,0\n1,0\n2,0\n\n9,0\n10,0\n", "s.csv:6: the points jump after an empty row"},
           {"arc,x,y\na,0,0\na,1,0\n# next\na,9,0\na,10,0\n", "s.csv:5: a remark"},
           {"x,y\n0,0\n1,0\n2,0\n50,0\n51,0\n", "s.csv:5: the points jump by 48"},
           {"Flaw,x,y\n" + level("1", 0, 3, 0) + level("2", 5, 8, 0),
            "s.csv:6: the column 'Flaw' changes"}})
      {
        const std::string &table = doubt.first;
        EXPECT_REFUSED(read(table), doubt.second);
        EXPECT_EQ(read(table, {{"Points file/Breaks", "split"}}).arcs.size(),
                  read(table, {{"Points file/Breaks", "join"}}).arcs.size() + 1)
          << table;
      }
    EXPECT_REFUSED(read("ID,x,y\n1,0,0\n2,1,0\n1,0,5\n2,1,6\n"), "the column 'ID' changes");
    EXPECT_REFUSED(read("x,y,x2,y2\n0,0,0,5\n1,0,1,5\n"), "'x2' is not used");
    EXPECT_REFUSED(read("arc,x,y\na,0,0\na,1,0\n#N/A,2,0\n"), "error mark");
    EXPECT_REFUSED(read("x,y\n5.3,60\n5.3001,60.0001\n"), "may be longitude");

    // A notch lies between two cracks.
    EXPECT_NEAR(read("arc,x,y\n" + level("a", 0, 5, 0) + level("a", 50, 55, 0)).arcs.at(0).length(),
                55, 1e-12);
    EXPECT_EQ(
      read("Crack No,Easting,Northing\n" + level("1", 0, 3, 0) + level("2", 5, 8, 0)).arcs.size(),
      2U);
  }

  TEST(MeasuredPoints, CornersAreKeptUnlessTheArcMustBeSmooth)
  {
    const std::string table = "arc,x,y\n" + vee("v", 0);
    const io::Problem kept  = read(table);
    EXPECT_EQ(kept.arcs[0].corners().size(), 1U);
    EXPECT_TRUE(kept.labels[0].fit.value().keeps_corners);
    EXPECT_LT(kept.labels[0].fit.value().polyline_distance, 1e-12);

    const std::string body = body_with({{"Arcs/Curves", ""},
                                        {"Arcs/Points file", "s.csv"},
                                        {"Body/Grid", "hyper_cube: -30 : 30 : true"}});
    EXPECT_EQ(read_files({{"p.prm", body}, {"s.csv", table}}).arcs[0].corners().size(), 1U);
    const io::Problem rounded = read(table, {{"Discretization/Degree", "30"}});
    EXPECT_THAT(rounded.arcs[0].corners(), IsEmpty());
    EXPECT_FALSE(rounded.labels[0].fit.value().keeps_corners);
    EXPECT_THAT(rounded.warnings, ElementsAre(HasSubstr("rounds off")));
  }

  TEST(MeasuredPoints, AnUncertainTipIsNamed)
  {
    const io::Problem problem = read("x,y\n0,0\n1,0\n", {{"Arcs/Noise level", "0.1"}});
    EXPECT_NEAR(problem.labels[0].fit.value().tip_uncertainty[0], 8.1, 0.05);
    EXPECT_THAT(problem.warnings, ElementsAre(HasSubstr("uncertain by about 8 degrees")));
  }

  TEST(MeasuredPoints, ManyArcsGiveFewWarnings)
  {
    std::string table = "arc,x,y\n";
    for (int k = 0; k < 50; ++k)
      table += vee(std::to_string(k), 10 * k);
    const std::vector<std::string> warnings = read(table).warnings;
    ASSERT_EQ(warnings.size(), 4U);
    EXPECT_THAT(warnings[3], HasSubstr("arcs with corners: 47 more"));
  }

  TEST(MeasuredPoints, AFitDoesNotCrossANeighbourThatThePointsMiss)
  {
    EXPECT_EQ(read(rough).arcs[0].corners().size(), 0U);
    const io::Problem problem = read(rough + "b,4,-0.05\nb,4,2\n");
    EXPECT_EQ(problem.arcs[0].corners().size(), 7U);
    EXPECT_THAT(problem.warnings,
                Contains(HasSubstr("arc 0 'a' is the polyline through its points")));
  }

  TEST(MeasuredPoints, AFitOpensNoLigamentInSilence)
  {
    const std::string table = rough + "b,3,0.1\nb,3,2\n";
    EXPECT_EQ(read(table).topology.value().n_junctions, 1U);
    EXPECT_THAT(read(table, {{"Arcs/Junctions", "false"}}).warnings,
                Contains(HasSubstr("do not meet as their points do")));
  }

  TEST(MeasuredPoints, SurviveMutations)
  {
    expect_mutations_survived(
      files_of(rough + "b,3,0.1\n,3,2\n,3.5,3\n" + vee("c", 5), {{"Arcs/Junctions", "true"}}), 1);
    expect_mutations_survived(files_of("x;y\n-15;0\n0;0\n1;0,1\n2;0,4\n3;0,9\n3;2\n3,1;3\n",
                                       {{"Discretization/Degree", "9"}}),
                              1);
  }
} // namespace
