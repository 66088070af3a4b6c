#include "io/mutations.h"

namespace
{
  using namespace arcwave;
  using namespace arcwave::testing;
  using ::testing::ElementsAre;
  using ::testing::HasSubstr;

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

  TEST(TypingHabits, ListsThatLookLikeOneNumberAreRefused)
  {
    const auto refusal = [](const std::string &name, const std::string &list) {
      return refusal_of([&] {
        read_entries({{"Excitation/" + name, list}, {"Excitation/Point forces", "0, 1, 1, 0"}});
      });
    };
    for (const char *list : {"12,5", "0,5", "2,25e6", "1,000", "2,500,000", "12,500", "1,250.5",
                             "1,5, 2,5", "1,5,2,5", "1:1:2,5"})
      EXPECT_THAT(refusal("Angular frequencies", list), HasSubstr("put a space after each comma"))
        << list;
    for (const char *list :
         {"12, 5", "1,2,3", "1,2,5,10", "10,20", "50,100", "100,200,300", "0.5,1", "1,2.5",
          "1e6,2e6", "1e-3,5", "max(1,5)", "1:1:5", "4,3,2,1", "5-1"})
      EXPECT_EQ(refusal("Angular frequencies", list), "(accepted)") << list;
    for (const char *list : {"0,90", "0,45", "90,0", "-30,30", "0,30,60", "0:10:350",
                             "atan(2)*180/pi", "(0-90)", "22, 5"})
      EXPECT_EQ(refusal("Angles", list), "(accepted)") << list;
    EXPECT_THAT(refusal("Angles", "22,5"), HasSubstr("Angles: '22,5' may be a list"));
    EXPECT_THAT(refusal("Angles", "0-90"), HasSubstr("difference"));
    for (const char *list : {"pi/4", "0:pi/8:pi", "atan(2)"})
      EXPECT_THAT(refusal("Angles", list), HasSubstr("radians")) << list;
    EXPECT_THAT(refusal("Point forces", "0, 1, 2,000"), HasSubstr("may be a list"));
    EXPECT_EQ(refusal("Point forces", "0,1,2,5"), "(accepted)");

    const std::string json = R"({"Material": {"Lambda": 2, "Mu": 1, "Density": 1},
      "Arcs": {"Curves": "crack: t, 0"}, "Excitation": {"Frequencies": [12,5], "Waves": "P", "Angles": 0}})";
    EXPECT_THAT(read_files({{"p.json", json}}).frequencies, ElementsAre(12, 5));
    EXPECT_REFUSED(read_files({{"p.json", replaced(json, "[12,5]", "\"12,5\"")}}), "may be a list");
  }

  TEST(TypingHabits, SurviveMutations)
  {
    expect_mutations_survived(
      {{"p.prm", problem_with({{"Arcs/Curves", "crack: t, 0.1*t**2*(t>-2 & t<2 | t==5)"},
                               {"Excitation/Angular frequencies", "12, 5, 1/2:1/4:max(1, 2)"},
                               {"Excitation/Angles", "0,90, pi/4*180/pi"},
                               {"Discretization/Degree", "2**3"}})}},
      0);
  }
} // namespace
