#include "io/mutations.h"
#include "program/limits.h"

namespace
{
  using namespace arcwave;
  using namespace arcwave::testing;
  using ::testing::AllOf;
  using ::testing::Contains;
  using ::testing::ElementsAre;
  using ::testing::HasSubstr;

  /// The `format` has the entries of the subsection Segments file.
  Files
  segments(const std::string &table, const Settings &format = {})
  {
    Settings entries{
      {"Arcs/Curves", ""}, {"Arcs/Segments file", "s.csv"}, {"Arcs/Junctions", "true"}};
    for (const auto &[name, value] : format)
      entries["Segments file/" + name] = value;
    return {{"p.prm", problem_with(entries)}, {"s.csv", table}};
  }

  /// The table must give the segments from (0, 0.25) to (1, 0.5) and from (0.5, 2) to (1.5, 3).
  io::Problem
  expect_two_segments(const std::string &table, const Settings &format = {})
  {
    SCOPED_TRACE(table);
    io::Problem         problem = read_files(segments(table, format));
    std::vector<double> ends;
    for (const Arc &arc : problem.arcs)
      ends.insert(ends.end(),
                  {arc.point(-1)[0], arc.point(-1)[1], arc.point(1)[0], arc.point(1)[1]});
    EXPECT_THAT(ends, ElementsAre(0, 0.25, 1, 0.5, 0.5, 2, 1.5, 3));
    return problem;
  }

  /// The table must be refused for its `line`, and give the two segments once that is skipped.
  void
  expect_doubtful_line(const std::string &table, const int line)
  {
    EXPECT_THAT(refusal_of([&] { read_files(segments(table)); }),
                AllOf(HasSubstr(io::concatenate("s.csv:", line, ": ")),
                      HasSubstr(io::concatenate("Skip lines = ", line)),
                      HasSubstr("subsection Segments file")))
      << table;
    EXPECT_THAT(expect_two_segments(table, {{"Skip lines", std::to_string(line)}}).remarks,
                Contains(HasSubstr(io::concatenate("left out are '", line, "'"))));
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
    EXPECT_THAT(
      expect_two_segments("weld,x0,y0,x1,y1\n#1,0,0.25,1,0.5\n#2,0.5,2,1.5,3").remarks,
      ElementsAre(
        "s.csv: 2 rows from line 2, with the columns 'x0, y0, x1, y1'; not used: 'weld'"));
    EXPECT_EQ(expect_two_segments(replaced(named, "toe", "> 5 mm")).labels[0].name, "> 5 mm");
  }

  TEST(TableRows, ARowThatARemarkHidesIsNamed)
  {
    const std::string numbered = replaced(replaced(named, "toe", "1"), "root", "2");
    for (const std::string &table :
         {named + "# cap,7,7,8,8", named + "  ## cap,7,7,8,8", "x0,y0,x1,y1\n" + rows + "#7,7,8,8",
          numbered + "# 3,7,7,8,8", replaced(named + "# cap,7,7,8,8", ",", " ")})
      EXPECT_THAT(expect_two_segments(table).remarks, ElementsAre(HasSubstr("left out are '4'")));
    expect_two_segments(named + "# set 1 of 2, from 2024 on\n#end\n########");

    for (const std::string &table :
         {named + "#cap,7,7,8,8", named + "# 3,7,7,8,8", numbered + "#3,7,7,8,8"})
      {
        expect_doubtful_line(table, 4);
        EXPECT_EQ(read_files(segments(table, {{"Keep lines", "4"}})).arcs.size(), 3U) << table;
      }
  }

  TEST(TableRows, ErrorMarksAreRefused)
  {
    for (const std::string mark : {"#REF!", "#N/A", "#DIV/0!", "#NAME?", "#BEZUG!", "#NV",
                                   "#\u00A1VALOR!", "#####", "Err:502", "NaN", "#ERROR"})
      for (const std::string row : {"M,M,M,M", "M,7,8,8", "7,7,8,M"})
        for (const char *delimiter : {",", ";", "\t", " "})
          if (mark != "#####" || *delimiter != ' ')
            for (const int line : {2, 3, 4})
              {
                std::vector<std::string> lines{"x0,y0,x1,y1", "0,0.25,1,0.5", "0.5,2,1.5,3"};
                lines.insert(lines.begin() + line - 1, replaced(row, "M", mark));
                expect_doubtful_line(
                  replaced(lines[0] + "\n" + lines[1] + "\n" + lines[2] + "\n" + lines[3], ",",
                           delimiter),
                  line);
              }
    expect_doubtful_line("x0,y0,x1,y1\n#N/A\n" + rows, 2);
  }

  TEST(TableRows, NoRowAboveTheHeaderIsLost)
  {
    expect_doubtful_line("cap,7,7,8,8\n" + named, 1);
    EXPECT_REFUSED(read_files(segments("7,7,8,8\nx0,y0,x1,y1\n" + rows)), "no header");
    EXPECT_REFUSED(read_files(segments("7,7,8,8\n# x0,y0,x1,y1\n" + rows)), "no header");
    expect_two_segments(replaced(named, "root", "name,x0,y0,x1,y1\nroot"));
    expect_doubtful_line(replaced(named, "root", "name,x1,y1,x0,y0\nroot"), 3);
  }

  TEST(TableRows, EntriesSettleTheReading)
  {
    expect_two_segments(rows, {{"Columns", "x0, y0, x1, y1"}});
    expect_two_segments("a,b,c,d,e\n0.25,0,9,1,0.5\n2,0.5,9,1.5,3",
                        {{"Columns", "y0, x0, -, x1, y1"}});
    expect_two_segments("Weld 7\nu,v,p,q\n" + rows, {{"Columns", "u: x0, v: y0, P: x1, q: y1"}});
    expect_two_segments("x0,y0,x1,y1,kind\n0,0.25,1,0.5,vein\n0.5,2,1.5,3,joint",
                        {{"Columns", "kind: -"}});
    expect_two_segments("# x0 y0 x1 y1\n0 0,25 1 0,5\n0,5 2 1,5 3", {{"Delimiter", "space"}});
    expect_two_segments("x0,y0,x1,y1\n7,7,8,8\n7,8,8,9\n" + rows + "end",
                        {{"Skip lines", "2:3, 6"}});

    const auto length = [](const std::string &number, const std::string &mark) {
      return read_files(segments("x0;y0;x1;y1\n0;0;" + number + ";0", {{"Decimal mark", mark}}))
        .arcs[0]
        .length();
    };
    EXPECT_EQ(length("1.250", "point"), 1.25);
    EXPECT_EQ(length("1.250", "comma"), 1250);
    EXPECT_EQ(length("1,234,567.5", "point"), 1234567.5);
    EXPECT_REFUSED(length("1.250", "auto"), "set Decimal mark");
    EXPECT_REFUSED(length("1.25", "comma"), "does not have the Decimal mark");

    EXPECT_REFUSED(read_files(segments(rows, {{"Columns", "x0, y0, x1"}})), "Columns");
    EXPECT_REFUSED(read_files(segments(rows, {{"Skip lines", "3:1"}})), "Skip lines");
    EXPECT_REFUSED(read_files(segments(rows, {{"Encoding", "runes"}})), "unknown encoding");
    EXPECT_REFUSED(read_files({{"p.prm", problem_with({{"Traces file/Skip lines", "1"}})}}),
                   "there is no Traces file");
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
    expect_two_segments("# x0 [m] y0 [m] x1 [m] y1 [m]\n" + replaced(rows, ",", " "));

    const std::string counted = "#,x0,y0,x1,y1\n1,0,0.25,1,0.5\n2,0.5,2,1.5,3\n";
    expect_two_segments(counted);
    expect_two_segments(replaced(counted, ",", "\t"));
    EXPECT_REFUSED(read_files(segments(replaced(counted, ",", " "))), "5 fields and the header 4");
    EXPECT_REFUSED(read_files(segments("# ends x0 y0 x1 y1 name\n0 0.25 1 0.5 1\n")), "unclear");
  }

  TEST(TableRows, TotalsAreRefused)
  {
    for (const char *row :
         {"Total,0.5,2.25,2.5,3.5", "SUMME:,0.5,2.25,2.5,3.5", "Итого,0.5,2.25,2.5,3.5",
          "Weld 7 total,0.5,2.25,2.5,3.5", "Moyenne,0.25,1.13,1.25,1.75", "max,0.5,2,1.5,3",
          "Std. dev.,0.354,1.237,0.354,1.768", "Count,2,2,2,2", "Total,,,,3.5",
          "Ukupno,0.5,2.25,2.5,3.5", ",0.25,1.125,1.25,1.75"})
      expect_doubtful_line(named + row, 4);
    expect_doubtful_line(replaced(named, "toe", "Total,0.5,2.25,2.5,3.5\ntoe"), 2);
    expect_doubtful_line(replaced(named, "root", "Subtotal,0,0.25,1,0.5\nroot"), 3);
    expect_doubtful_line("x0,y0,x1,y1\n" + rows + "Total,2.25,2.5,3.5", 4);
    expect_doubtful_line("x0,y0,x1,y1\n" + rows + "0.5,2.25,2.5,3.5", 4);
    expect_doubtful_line("x0,y0,x1,y1\n" + rows + "\n0.25,1.125,1.25,1.75", 5);
    expect_doubtful_line(",x0,y0,x1,y1\n,0,0.25,1,0.5\n,0.5,2,1.5,3\nSum,0.5,2.25,2.5,3.5", 4);
  }

  TEST(TableRows, RowsThatAreNoTotalsStay)
  {
    EXPECT_EQ(read_files(segments(named + "Max,7,7,8,8", {{"Keep lines", "4"}})).arcs.size(), 3U);
    EXPECT_EQ(read_files(segments("x0,y0,x1,y1\n-1,1,1,1\n-1,3,1,3\n-1,2,1,2")).arcs.size(), 3U);
    expect_two_segments(replaced(replaced(named, "toe", "summit"), "root", "max load"));
    for (const char *table : {"x,y\n0,0\n1,1\n2,2\n3,3", "arc,x,y\na,1,0\na,2,1\na,3,1",
                              "arc,x,y\nmean,0,1\nmean,1,1\nb,5,1\nb,6,2"})
      EXPECT_EQ(refusal_of([&] {
                  read_files(
                    {{"p.prm", problem_with({{"Arcs/Curves", ""}, {"Arcs/Points file", "s.csv"}})},
                     {"s.csv", table}});
                }),
                "(accepted)");
  }

  TEST(TableRows, UnitsAreNamedAndNotConverted)
  {
    for (const char *header :
         {"x0,y0,x1,y1\nmm,mm,mm,mm\n", "x0,y0,x1,y1,name\n\n[mm],[mm],[mm],[mm],-\n",
          "x0,y0,x1,y1\n(mm),-,,mm\n", "x0_mm,y0/mm,x1 in mm,y1 (mm)\n"})
      EXPECT_THAT(expect_two_segments(header + rows).warnings,
                  ElementsAre(HasSubstr("the unit 'mm' is not converted")));
    EXPECT_THAT(expect_two_segments("x0,y0,x1,y1,Shear stiffness (GPa/m)\n" + rows).warnings,
                ElementsAre(HasSubstr("the unit 'GPa/m'")));
    EXPECT_REFUSED(read_files(segments("x0,y0,x1,y1\n5.3,60,5.3001,60.0001\n")),
                   "may be longitude");
    EXPECT_REFUSED(read_files(segments("x0,y0,z0,x1,y1,z1\n0,0,0,1,0,1\n")), "too steep");
    expect_two_segments("x0,y0,x1,y1\n-,-,-,-\n" + rows);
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
    EXPECT_REFUSED(read_files(segments("x0,y0,x1,y1,x2,y2\n" + replaced(rows, "\n", ",8,9\n"))),
                   "as a Traces file");
    EXPECT_REFUSED(read_files(segments("x0,y0,x2,y2\n" + rows)), "no column 'x1'");
  }

  TEST(TableRows, TooManyAreRefusedBeforeAnyIsUsed)
  {
    EXPECT_REFUSED(read_files(segments("x0,y0,x1,y1\n1,2,3,4" + std::string(100'000, ',') + "3")),
                   "fields");

    // Each of these arcs would be refused, for having no length.
    std::string table = "x0,y0,x1,y1\n";
    for (std::size_t k = 0; k <= io::limits::arcs; ++k)
      table += "0,0,0,0\n";
    EXPECT_REFUSED(read_files(segments(table)), "more arcs than the limit of 2000000");
  }

  TEST(TableRows, SurviveMutations)
  {
    expect_mutations_survived(
      segments("name,x1,y1,x2,y2\n,mm,mm,mm,mm\n#1,0,0.25,1,0.5\n# x,5,5,6,6\nroot,0.5,2,1.5,3\n"),
      1);
    expect_mutations_survived(segments("# x0 [m] y0 [m] x1 y1\n" + rows), 1);
  }
} // namespace
