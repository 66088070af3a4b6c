#include "io/mutations.h"
#include "io/read/table.h"

namespace
{
  using namespace arcwave;
  using namespace arcwave::testing;
  using ::testing::Contains;
  using ::testing::ElementsAre;
  using ::testing::HasSubstr;
  using ::testing::IsEmpty;
  using Column = io::Table::Column;

  Files
  segments(const std::string &table)
  {
    return {{"p.prm",
             problem_with(
               {{"Arcs/Curves", ""}, {"Arcs/Segments file", "s.csv"}, {"Arcs/Junctions", "true"}})},
            {"s.csv", table}};
  }

  /// The table must give the segments from (0, 0.25) to (1, 0.5) and from (0.5, 2) to (1.5, 3),
  /// with a warning that has these words, or with none.
  io::Problem
  expect_two_segments(const std::string &table, const std::string &warning = "")
  {
    SCOPED_TRACE(table);
    io::Problem         problem = read_files(segments(table));
    std::vector<double> ends;
    for (const Arc &arc : problem.arcs)
      ends.insert(ends.end(),
                  {arc.point(-1)[0], arc.point(-1)[1], arc.point(1)[0], arc.point(1)[1]});
    EXPECT_THAT(ends, ElementsAre(0, 0.25, 1, 0.5, 0.5, 2, 1.5, 3));
    if (warning.empty())
      EXPECT_THAT(problem.warnings, IsEmpty());
    else
      EXPECT_THAT(problem.warnings, Contains(HasSubstr(warning)));
    return problem;
  }

  io::Table
  points(const std::string &table)
  {
    return {"s.csv", table, {{"arc", Column::optional_text}, {"x"}, {"y"}}};
  }

  const std::string rows  = "0,0.25,1,0.5\n0.5,2,1.5,3\n";
  const std::string named = "name,x0,y0,x1,y1\ntoe,0,0.25,1,0.5\nroot,0.5,2,1.5,3\n";

  TEST(TableRows, NamesMayBeginWithTheSignOfARemark)
  {
    for (const auto &[table, name] : std::map<std::string, std::string>{
           {replaced(named, "toe", "#1"), "#1"},
           {replaced(replaced(named, "toe", "#toe"), "root", "#root"), "#toe"},
           {replaced(named, "toe", "\"# 1\""), "# 1"},
           {replaced(replaced(named, "toe", "#1"), ",", " "), "#1"},
           {"x0,y0,name,x1,y1\n0,0.25,#1,1,0.5\n# it's \"open\n0.5,2,#2,1.5,3", "#1"}})
      EXPECT_EQ(expect_two_segments(table).labels[0].name, name);
    expect_two_segments("weld,x0,y0,x1,y1\n#1,0,0.25,1,0.5\n#2,0.5,2,1.5,3", "not used: 'weld'");
    EXPECT_EQ(points("arc,x,y\n#a,0,0\n#a,1,0\nb,0,1\nb,1,5\n").n_rows(), 4U);
  }

  TEST(TableRows, ARowThatARemarkHidesIsNamed)
  {
    for (const std::string &table :
         {named + "#cap,7,7,8,8", named + "# 3,7,7,8,8", named + "  ## cap,7,7,8,8",
          "x0,y0,x1,y1\n" + rows + "#7,7,8,8",
          replaced(replaced(named, "toe", "1"), "root", "2") + "#3,7,7,8,8",
          replaced(named + "# cap,7,7,8,8", ",", " ")})
      expect_two_segments(table, "s.csv:4: this looks like a row");
    expect_two_segments(named + "# set 1 of 2, from 2024\n#end");
  }

  TEST(TableRows, NumPyHeadersKeepTheirColumns)
  {
    const std::string numbered = "0,0.25,1,0.5,1\n0.5,2,1.5,3,2\n";
    for (const char *sign : {"# ", "#", "% ", "# columns: ", "#\t"})
      for (const char *between_names : {" ", ",", ", ", "\t", ";"})
        for (const char *between_numbers : {" ", ",", ", ", "\t", ";"})
          {
            const auto table = [&](const char *names, const std::string &numbers) {
              return sign + replaced(names, ",", between_names) +
                     replaced(numbers, ",", between_numbers);
            };
            expect_two_segments(table("x0,y0,x1,y1\n", rows));
            EXPECT_EQ(expect_two_segments(table("x0,y0,x1,y1,name\n", numbered)).labels[1].name,
                      "2");
          }
    expect_two_segments("# x1 y1 x0 y0 are the ends\nx0,y0,x1,y1\n" + rows);
    expect_two_segments("# x0 [m] y0 [m] x1 [m] y1 [m]\n" + replaced(rows, ",", " "), "unit 'm'");

    const std::string counted = "#,x0,y0,x1,y1\n1,0,0.25,1,0.5\n2,0.5,2,1.5,3\n";
    expect_two_segments(counted);
    expect_two_segments(replaced(counted, ",", "\t"));
    expect_two_segments(replaced(counted, ",", " "), "name of the first column");
    EXPECT_REFUSED(read_files(segments("# ends x0 y0 x1 y1 name\n0 0.25 1 0.5 1\n")), "unclear");
  }

  TEST(TableRows, SummariesAreLeftOut)
  {
    for (const char *row :
         {"Total,0.5,2.25,2.5,3.5", "SUMME:,0.5,2.25,2.5,3.5", "Итого,0.5,2.25,2.5,3.5",
          "Weld 7 total,0.5,2.25,2.5,3.5", "Moyenne,0.25,1.13,1.25,1.75", "max,0.5,2,1.5,3",
          "Std. dev.,0.354,1.237,0.354,1.768", "Count,2,2,2,2", "Total,,,,3.5",
          "Sum,0.5,2.25,2.5,3.5\nMedian,9,9,9,8"})
      expect_two_segments(named + row, "s.csv:4: this row sums up others");
    expect_two_segments(replaced(named, "toe", "Total,0.5,2.25,2.5,3.5\ntoe"), "s.csv:2: this row");
    expect_two_segments(replaced(named, "root", "Subtotal,0,0.25,1,0.5\nroot"),
                        "s.csv:3: this row");
    expect_two_segments("x0,y0,x1,y1\n" + rows + "Total,2.25,2.5,3.5", "sums up");
    expect_two_segments(",x0,y0,x1,y1\n,0,0.25,1,0.5\n,0.5,2,1.5,3\nSum,0.5,2.25,2.5,3.5",
                        "sums up");
  }

  TEST(TableRows, DoubtfulSummariesStayWithAWarning)
  {
    for (const auto &[table, warning] : std::map<std::string, std::string>{
           {"x0,y0,x1,y1\n" + rows + "0.5,2.25,2.5,3.5", "s.csv:4: this row holds the sums"},
           {named + "Ukupno,0.5,2.25,2.5,3.5", "s.csv:4: this row holds the sums"},
           {named + ",0.25,1.125,1.25,1.75", "s.csv:4: this row holds the means"},
           {named + "Max,7,7,8,8", "s.csv:4: this row is named like"}})
      {
        const io::Problem problem = read_files(segments(table));
        EXPECT_EQ(problem.arcs.size(), 3U);
        EXPECT_THAT(problem.warnings, ElementsAre(HasSubstr(warning)));
      }
    expect_two_segments(replaced(replaced(named, "toe", "summit"), "root", "max load"));
    for (const char *table : {"x,y\n0,0\n1,1\n2,2\n3,3", "arc,x,y\na,1,0\na,2,1\na,3,1",
                              "arc,x,y\nmean,0,0\nmean,1,1\nb,5,0\nb,6,2"})
      EXPECT_THAT(points(table).warnings(), IsEmpty()) << table;
  }

  TEST(TableRows, UnitsAreNamedAndNotConverted)
  {
    for (const char *header :
         {"x0,y0,x1,y1\nmm,mm,mm,mm\n", "x0,y0,x1,y1,name\n\n[mm],[mm],[mm],[mm],-\n",
          "x0,y0,x1,y1\n(mm),-,,mm\n", "x0_mm,y0/mm,x1 in mm,y1 (mm)\n"})
      expect_two_segments(header + rows, "the unit 'mm' is not converted");
    expect_two_segments("x0,y0,x1,y1,Shear stiffness (GPa/m)\n" + rows, "the unit 'GPa/m'");
    EXPECT_THAT(read_files(segments("x0,y0,x1,y1\n5.3,60,5.3001,60.0001\n")).warnings,
                ElementsAre(HasSubstr("look like longitude")));
    EXPECT_REFUSED(read_files(segments("x0,y0,x1,y1\nmm,m,mm,m\n" + rows)), "in both");
    EXPECT_REFUSED(read_files(segments("x0,y0,x1,y1\na,b,c,d\n" + rows)), "s.csv:2");
  }

  TEST(TableRows, SegmentsHaveTheirUsualHeadings)
  {
    for (const std::string header :
         {"START_X,START_Y,END_X,END_Y", "x1,y1,x2,y2", "X_start,Y_start,X_end,Y_end",
          "xa,ya,xb,yb", "From X,From Y,To X,To Y",
          "Start easting,Start northing,End easting,End northing"})
      expect_two_segments(io::concatenate(header, "\n", rows));
    EXPECT_EQ(expect_two_segments(replaced(named, "name", "FID")).labels[1].name, "root");
    expect_two_segments("x1,x2,y1,y2\n0,1,0.25,0.5\n0.5,1.5,2,3");
    expect_two_segments("x0,y0,x1,y1,x2,y2\n" + replaced(rows, "\n", ",8,9\n"),
                        "not used: 'x2, y2'");
    EXPECT_REFUSED(read_files(segments("x0,y0,x2,y2\n" + rows)), "no column 'x1'");
  }

  TEST(TableRows, TooManyAreRefusedBeforeAnyIsRead)
  {
    const auto read = [](const std::string &table) {
      return io::Table("s.csv", table, {{"x"}, {"y"}}, 2, "points").n_rows();
    };
    EXPECT_EQ(read("title\nx,y\n\n1,2\n# remark\n3,5\n\n"), 2U);
    EXPECT_REFUSED(read("x,y\n1,2,3\n3,4\n5,6"), "more points than the limit of 2");
    EXPECT_REFUSED(read("x,y\n1,2" + std::string(100'000, ',') + "3"), "fields");

    // Each of these arcs would be refused, for having no length.
    std::string table = "x0,y0,x1,y1\n";
    for (std::size_t k = 0; k <= io::limits::arcs; ++k)
      table += "0,0,0,0\n";
    EXPECT_REFUSED(read_files(segments(table)), "more arcs than the limit of 2000000");
  }

  TEST(TableRows, SurviveMutations)
  {
    expect_mutations_survived(
      segments("name,x1,y1,x2,y2\n,mm,mm,mm,mm\n#1,0,0.25,1,0.5\n#x,5,5,6,6\nroot,0.5,2,1.5,3\n"
               "Total,0.5,2.25,2.5,3.5\n"),
      1);
    expect_mutations_survived(segments("# x0 [m] y0 [m] x1 y1\n" + rows), 1);
  }
} // namespace
