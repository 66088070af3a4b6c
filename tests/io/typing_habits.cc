#include "io/mutations.h"

namespace
{
  using namespace arcwave;
  using namespace arcwave::testing;
  using ::testing::ElementsAre;
  using ::testing::HasSubstr;
  using ::testing::IsEmpty;

  io::Problem
  read_entries(const std::map<std::string, std::string> &entries)
  {
    return read_files({{"p.prm", problem_with(entries)}});
  }

  io::Entry
  entry(const std::string &value)
  {
    return {"Entry", value, "p.prm:1", {}};
  }

  TEST(TypingHabits, OperatorsOfOtherLanguages)
  {
    for (const auto &[formula, value] :
         std::map<std::string, double>{{"t**2", 9},
                                       {"-t ** 2", -9},
                                       {"2**-t", 0.125},
                                       {"2**t**2", 512},
                                       {"t>2&t<4", 1},
                                       {"t > 2 & t < 3", 0},
                                       {"t<2|t>=3", 1},
                                       {"1 | 0 & 0", 1},
                                       {"0.4 & t", 0},
                                       {"t>2&&t<4", 1},
                                       {"0||t", 1},
                                       {"if(t == 3, 5, 6) + (t != 3) + (t <= 3)", 6},
                                       {"t < 1 ? 7 : t < 4 ? 8 : 9", 8}})
      EXPECT_EQ(common::Formula("f", formula, {"t"})({3}), value) << formula;
  }

  TEST(TypingHabits, FormulasStandForNumbers)
  {
    EXPECT_EQ(entry("210 * 10**9").number(), 210e9);
    EXPECT_EQ(entry("3 - 1 + 2 * -1").number(), 0);
    EXPECT_EQ(entry("0.3 / 0.1").count(0, 9), 3U);
    EXPECT_THAT(entry("max(1, 2), 1/2:1/4:pow(1, 3), (1 > 0 ? 4 : 5)").numbers(),
                ElementsAre(2, 0.5, 0.75, 1, 4));
    EXPECT_THAT(entry("-pi, min(1,5)").tuple("x, y"), ElementsAre(-io::pi, 1));
    EXPECT_THAT(read_entries({{"Discretization/Degree", "max(8, 2^4)"}}).degrees, ElementsAre(16));
  }

  TEST(TypingHabits, OtherNumbersAreNeverReadAsFormulas)
  {
    for (const char *text :
         {"1,5", "1 000", "1 000.5", "1.000.000", "1'000", "30 -30", "30 +30", "30 & 60", "30|60",
          "(1,5)", "5 MHz", "5%", "1/0", "sqrt(-1)", "2e", "t"})
      EXPECT_REFUSED(entry(text).number(), "not a finite number") << text;
    EXPECT_REFUSED(entry("30 GPa").number(), "the unit 'GPa' is not read");
    EXPECT_REFUSED(read_entries({{"Arcs/Polylines", "crack: (0,1), (1,1), (2,2)"}}),
                   "without brackets");
    EXPECT_REFUSED(entry("7/2").count(0, 9), "not a whole number");
  }

  TEST(TypingHabits, NamesMayHaveAPossessive)
  {
    const auto fingerprint = [](const std::string &ending) {
      return read_entries({{"Material/Lambda", ""},
                           {"Material/Mu", ""},
                           {"Material/Young" + ending + " modulus", "2.5"},
                           {"Material/Poisson" + ending + " Ratio", "0.25"}})
        .fingerprint;
    };
    for (const char *ending : {"'s", "\u2019s", "\u00B4s", "s"})
      EXPECT_EQ(fingerprint(ending), fingerprint(""));
  }

  TEST(TypingHabits, ListsThatLookLikeOneNumberGetAWarning)
  {
    const auto warnings = [](const std::string &name, const std::string &list) {
      return read_entries({{"Excitation/" + name, list}, {"Excitation/Point forces", "0, 1, 1, 0"}})
        .warnings;
    };
    for (const char *list : {"12,5", "0,5", "2,25e6", "1,000", "2,500,000", "12,500", "1,250.5",
                             "1,5, 2,5", "1,5,2,5", "1:1:2,5"})
      EXPECT_THAT(warnings("Angular frequencies", list), ElementsAre(HasSubstr("read as a list")))
        << list;
    for (const char *list :
         {"12, 5", "1,2,3", "1,2,5,10", "10,20", "50,100", "100,200,300", "0.5,1", "1,2.5",
          "1e6,2e6", "1e-3,5", "max(1,5)", "1:1:5", "4,3,2,1", "5-1"})
      EXPECT_THAT(warnings("Angular frequencies", list), IsEmpty()) << list;
    for (const char *list :
         {"0,90", "0,45", "90,0", "-30,30", "0,30,60", "0:10:350", "atan(2)*180/pi"})
      EXPECT_THAT(warnings("Angles", list), IsEmpty()) << list;
    EXPECT_THAT(warnings("Angles", "22,5"), ElementsAre(HasSubstr("Angles: '22,5' is read as")));
    EXPECT_THAT(warnings("Angles", "0-90"), ElementsAre(HasSubstr("difference")));
    EXPECT_THAT(warnings("Angles", "pi/4"), ElementsAre(HasSubstr("radians")));

    EXPECT_THAT(read_entries({{"Excitation/Point forces", "0, 1, 2,000"}}).warnings,
                ElementsAre(HasSubstr("read as a list")));
    EXPECT_THAT(read_entries({{"Excitation/Point forces", "0,1,2,5"}}).warnings, IsEmpty());

    const std::string json = R"({"Material": {"Lambda": 2, "Mu": 1, "Density": 1},
      "Arcs": {"Curves": "crack: t, 0"}, "Excitation": {"Frequencies": [12,5], "Waves": "P", "Angles": 0}})";
    EXPECT_THAT(read_files({{"p.json", json}}).warnings, IsEmpty());
    EXPECT_EQ(read_files({{"p.json", replaced(json, "[12,5]", "\"12,5\"")}}).warnings.size(), 1U);
  }

  TEST(TypingHabits, SurviveMutations)
  {
    expect_mutations_survived(
      {{"p.prm", problem_with({{"Arcs/Curves", "crack: t, 0.1*t**2*(t>-2 & t<2 | t==5)"},
                               {"Excitation/Angular frequencies", "12,5, 1/2:1/4:max(1, 2)"},
                               {"Excitation/Angles", "0-90, pi/4, 1,000"},
                               {"Discretization/Degree", "2**3"}})}},
      0);
  }
} // namespace
