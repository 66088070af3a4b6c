#include "io/files.h"
#include "program/write/result_tables.h"

namespace
{
  using namespace arcwave;
  using namespace arcwave::testing;

  /// From Latin-1.
  std::string
  to_utf16(const std::string &text, const bool big_endian)
  {
    std::string bytes = big_endian ? "\xFE\xFF" : "\xFF\xFE";
    for (const char c : text)
      bytes += big_endian ? std::string{'\0', c} : std::string{c, '\0'};
    return bytes;
  }

  TEST(FileForms, TablesGiveTheCleanFilesArcs)
  {
    const std::string clean =
      "x0,y0,x1,y1,kind,name\n0,0.5,1.25,1,crack,Ri\u00DF\n-2,3,1e1,4,rigid,b\n";
    const std::string latin = replaced(clean, "\u00DF", "\xDF");
    for (const std::string &table :
         {clean, "\xEF\xBB\xBF" + clean, to_utf16(latin, false), to_utf16(latin, true),
          replaced(clean, "\n", "\r\n"), replaced(clean, "\n", "\r"), replaced(clean, ",", "\t"),
          replaced(clean, ",", " , "), replaced(clean, ",", "  "),
          replaced(replaced(clean, ",", ";"), ".", ","),
          '"' + replaced(replaced(clean, ",", "\",\""), "\n", "\"\n\"") + '"',
          replaced(replaced(clean, "x0,y0", "X0,Y0"), "rigid", "RIGID"),
          std::string("name,y1,x1,kind,y0,x0\nRi\u00DF,1,1.25,,0.5,0\nb,4,10,rigid,3,\u22122"),
          replaced(clean, "\n", "\n\n,,,,,\n"), "Survey of weld 7, second pass\n\n" + clean})
      {
        SCOPED_TRACE(table);
        const io::Problem problem = read_files(
          {{"p.prm", problem_with({{"Arcs/Curves", ""}, {"Arcs/Segments file", "s.csv"}})},
           {"s.csv", table}});
        ASSERT_EQ(problem.arcs.size(), 2U);
        EXPECT_EQ(problem.arcs[0].point(-1), dealii::Point<2>(0, 0.5));
        EXPECT_EQ(problem.arcs[0].point(1), dealii::Point<2>(1.25, 1));
        EXPECT_EQ(problem.arcs[1].point(0), dealii::Point<2>(4, 3.5));
        EXPECT_EQ(problem.labels[0].name, "Ri\u00DF");
        EXPECT_EQ(problem.warnings.size(), 0U);
        EXPECT_TRUE(problem.labels[0].type == io::ArcLabel::crack &&
                    problem.labels[1].type == io::ArcLabel::rigid);
      }
  }

  TEST(FileForms, AnEntryNamesOtherEncodings)
  {
    const std::string latin = "name,x0,y0,x1,y1\nRi\xDF,0,0,1,0\n";
    const auto        name  = [](const std::string &table, const std::string &encoding) {
      return read_files({{"p.prm", problem_with({{"Arcs/Curves", ""},
                                                 {"Arcs/Segments file", "s.csv"},
                                                 {"Segments file/Encoding", encoding}})},
                         {"s.csv", table}})
        .labels[0]
        .name;
    };
    EXPECT_EQ(name(latin, "auto"), "Ri\\xDF");
    EXPECT_EQ(name(latin, "windows-1252"), "Ri\u00DF");
    EXPECT_EQ(name(latin, "windows-1251"), "Ri\u042F");
    EXPECT_EQ(name(to_utf16(latin, false).substr(2), "UTF-16LE"), "Ri\u00DF");
    EXPECT_REFUSED(name(to_utf16(latin, false).substr(2), "auto"), "no text in UTF-8");
  }

  TEST(FileForms, ASnapDistanceOfZeroKeepsTheFingerprint)
  {
    EXPECT_EQ(read_files({{"p.prm", problem_with({{"Arcs/Snap distance", "0"}})}}).fingerprint,
              read_files({{"p.prm", problem_with({})}}).fingerprint);
  }

  TEST(FileForms, ProblemFilesGiveTheCleanFilesProblem)
  {
    const std::string clean = problem_with({});
    for (
      const std::string &text :
      {"\xEF\xBB\xBF" + clean, to_utf16(clean, false), "# 5 \xB5m\n" + clean,
       replaced(clean, "\n", "\r\n"), replaced(clean, " = ", "\t=\t"),
       replaced(clean, "set Mu", "SET mu"), replaced(clean, "t, 0", "t, \\\n 0"),
       std::string(
         R"({"Material": {"Lambda": 2, "Mu": "1", "Density": {"value": "1"}}, "Arcs": {"Curves": "crack: t, 0"},
                          "Excitation": {"Angular_20frequencies": [3], "Waves": "P", "Angles": 30}})")})
      EXPECT_EQ(read_files({{"p.prm", text}}).fingerprint,
                read_files({{"p.prm", clean}}).fingerprint)
        << text;
  }

  TEST(FileForms, TheThreeWaysToGiveAMaterialAgree)
  {
    for (std::map<std::string, std::string> entries :
         {std::map<std::string, std::string>{{"Material/Young modulus", "2.5"},
                                             {"Material/Poisson ratio", "0.25"}},
          {{"Material/P wave speed", "1.7320508075688772"}, {"Material/S wave speed", "1"}}})
      {
        entries.insert(
          {{"Material/Lambda", ""}, {"Material/Mu", ""}, {"Material/Quality factor", "10"}});
        const Material material = read_files({{"p.prm", problem_with(entries)}}).material;
        EXPECT_LT(std::abs(material.lambda() - io::Complex(1, -0.1)), 1e-14);
        EXPECT_LT(std::abs(material.mu() - io::Complex(1, -0.1)), 1e-14);
      }
  }

  TEST(FileForms, ACornerAmongMeasuredPointsIsNamed)
  {
    std::string table = "arc,x,y\n";
    for (int k = -10; k <= 10; ++k)
      table += io::concatenate("weld,", k, ",", 2 + 0.5 * std::abs(k), "\n");
    EXPECT_THAT(
      read_files({{"p.prm", problem_with({{"Arcs/Points file", "s.csv"}})}, {"s.csv", table}})
        .warnings,
      ::testing::Contains(
        ::testing::HasSubstr("s.csv:12: arc 1 'weld' has a corner of about 53 degrees")));
  }

  TEST(FileForms, NamesStayTextInTables)
  {
    EXPECT_EQ(io::csv_text("=1+1"), "\"'=1+1\"");
    EXPECT_EQ(io::csv_text("a \"b\", c"), "\"a \"\"b\"\", c\"");
  }
} // namespace
