#include "io/files.h"
#include "support/arcs.h"

namespace
{
  using namespace arcwave;
  using namespace arcwave::testing;
  using ::testing::AllOf;
  using ::testing::HasSubstr;

  /// One short line that names a file and the cause.
  void
  expect_refusal(const Files &files, const std::string &words)
  {
    const std::string cause = refusal_of([&] { read_files(files); });
    EXPECT_THAT(
      cause, AllOf(HasSubstr(words), HasSubstr("arcwave-test-"), ::testing::Not(HasSubstr("\n"))));
    EXPECT_LT(cause.size(), 350U) << cause;
  }

  void
  expect_bad_entries(const std::map<std::string, std::string> &entries, const std::string &words)
  {
    expect_refusal({{"p.prm", problem_with(entries)}}, words);
  }

  TEST(BadInput, Arcs)
  {
    for (const auto &[curves, words] :
         std::map<std::string, std::string>{{"crack: t, 0; rigid: 0, t", "arcs 0 and 1"},
                                            {"crack: t, 0; crack: 0.5 + t, 0", "arcs 0 and 1"},
                                            {"crack: cos(pi*t), sin(pi*t)", "closed"},
                                            {"crack: t^2, t^3 - t/2", "itself"},
                                            {"crack: t^2, t^3", "cusp"},
                                            {"crack: t, abs(t - 0.2)", "kink"},
                                            {"crack: t, sqrt(t)", "not finite"},
                                            {"crack: 1, 1", "arc 0"},
                                            {"crack: t, sinn(t)", "did you mean 'sin"},
                                            {"crack: t, 2t", "operator"},
                                            {"crack: t, (t=0.5)", "=="},
                                            {"crack: t, (t += 1)", "=="},
                                            {"crack: t, (t => 1)", ">="},
                                            {"crack: t, (2 < t <= 3)", "do not chain"},
                                            {"crack: x, 0", "the variable is t"},
                                            {"crak: t, 0", "did you mean 'crack'"},
                                            {"t, 0", "kind: x(t), y(t)"},
                                            {"", "there are no arcs"}})
      expect_bad_entries({{"Arcs/Curves", curves}}, words);
    for (const char *curves : {"crack: t, 0; crack: 0.3, 1 + t", "crack: t, 0; crack: 2 + t, 0",
                               "crack: t, 0; crack: t, t^2"})
      for (const char *words : {"arcs 0 and 1", "Junctions = false"})
        expect_bad_entries({{"Arcs/Curves", curves}, {"Arcs/Junctions", "false"}}, words);
  }

  TEST(BadInput, Networks)
  {
    for (const auto &[key, value, words] : std::vector<std::array<std::string, 3>>{
           {{"Arcs/Curves", "hole: cos(3*t), sin(3*t)", "not closed"}},
           {{"Arcs/Polylines", "hole: 5, 5, 6, 6, 6, 5, 5, 6", "(5.5,5.5)"}},
           {{"Arcs/Polylines", "hole: -9, -9, 9, -9, 0, 9", "inside the hole"}},
           {{"Arcs/Polylines", "crack: 5, 5, 6", "odd number"}},
           {{"Arcs/Polylines", "crack: 5, 5, 6, sinn(1)", "y of point 2"}},
           {{"Arcs/Shear stiffness", "-1", "negative"}},
           {{"Arcs/Junctions", "perhaps", "Junctions"}}})
      expect_bad_entries({{key, value}}, words);
    expect_bad_entries(
      {{"Arcs/Polylines", "hole: 5, 5, 7, 5, 5, 7"}, {"Output/Probe points", "5.5, 5.5"}},
      "(5.5, 5.5) is inside the hole");
  }

  TEST(BadInput, Entries)
  {
    for (const auto &[key, value, words] : std::vector<std::array<std::string, 3>>{
           {{"Material/Densty", "1", "did you mean 'Density'"}},
           {{"Materail/Mu", "1", "did you mean 'Material'"}},
           {{"Output/Tolerance", "1e-3", "belongs in subsection Discretization"}},
           {{"Material/Mu", "0", "Material"}},
           {{"Material/Lambda", "-1.5", "Material"}},
           {{"Material/Mu", "1,5", "decimal mark"}},
           {{"Material/Density", "nan", "not a finite number"}},
           {{"Material/Young modulus", "1", "already given"}},
           {{"Material/Loss factor", "-0.1", "between 0 and 10"}},
           {{"Arcs/Segments file", "absent.csv", "absent.csv: cannot read"}},
           {{"Excitation/Angular frequencies", "-3", "negative"}},
           {{"Excitation/Angular frequencies", "0", "needs a frequency above 0"}},
           {{"Excitation/Waves", "Q", "unknown wave"}},
           {{"Excitation/Angles", "0:1e-9:360", "limit"}},
           {{"Excitation/Point forces", "0.3, 0, 1, 0", "lies on arc 0"}},
           {{"Excitation/Remote stress", "0, 1, 0", "static"}},
           {{"Discretization/Tolerance", "1e-17", "double precision"}},
           {{"Discretization/Degree", "100000", "limit"}},
           {{"Output/Probe points", "0.5, 0", "lies on arc 0"}},
           {{"Output/Field resolution", "100000", "limit"}}})
      expect_bad_entries({{key, value}}, words);
    expect_bad_entries({{"Excitation/Waves", ""}, {"Excitation/Angles", ""}}, "there is no load");
    expect_bad_entries({{"Material/Quality factor", "50"}, {"Output/Far field angles", "0"}},
                       "no far field");
  }

  TEST(BadInput, Syntax)
  {
    expect_refusal({{"p.prm", ""}}, "empty");
    expect_refusal({{"p.prm", "subsection Material\n set Mu 1\nend"}}, "p.prm:2");
    expect_refusal({{"p.prm", "subsection Material\n"}}, "has no 'end'");
    expect_refusal({{"p.prm", "set Format = 2"}}, "reads format 1");
    expect_refusal({{"p.prm", "include p.prm"}}, "includes itself");
    expect_refusal({{"p.json", "{\"Material\": {"}}, "line 1");
  }

  TEST(BadInput, Tables)
  {
    const std::string problem = problem_with(
      {{"Arcs/Curves", ""}, {"Arcs/Segments file", "s.csv"}, {"Arcs/Junctions", "false"}});
    for (const auto &[table, words] : std::map<std::string, std::string>{
           {"x0,y0,x1\n0,0,1", "no column 'y1'"},
           {"0,0,1,1", "no header"},
           {"x0,y0,x1,y1\n", "no rows"},
           {"x0,y0,x1,y1\n0,0,1,1\n0,2,one,2", "s.csv:3"},
           {"x0,y0,x1,y1\n0,5,0,1,5,1", "decimal commas"},
           {"x0;y0;x1;y1\n0;0;1.250;1", "thousands"},
           {"x0;y0;x1;y1\n0.5;0;1,5;1", "one decimal mark"},
           {"x0 [mm],y0 [m],x1,y1\n0,0,1,1", "in both"},
           {"x0,y0,x1,y1,knd\n0,0,1,1,rigid", "did you mean 'kind'"},
           {"x0,y0,x1,y1\n0,0,1,1\n0,1,1,0", "see also"},
           {"PK\3\4", "workbook"}})
      expect_refusal({{"p.prm", problem}, {"s.csv", table}}, words);
  }

  TEST(BadInput, Bodies)
  {
    const auto expect_bad_mesh = [](const std::string &mesh, const std::string &words) {
      expect_refusal({{"p.prm", body_with({})}, {"plate.msh", mesh}}, words);
    };
    EXPECT_TRUE(read_files({{"p.prm", body_with({})}, {"plate.msh", gmsh_square}}).body);
    expect_bad_mesh("hello", "not a Gmsh file");
    expect_bad_mesh(gmsh_square.substr(0, 49), "plate.msh:6: the line has too few");
    expect_bad_mesh(gmsh_square.substr(0, 96), "ends too early");
    expect_bad_mesh(replaced(gmsh_square, "2.2 0 8\n", std::string("4.1 1 8\n\1\0\0\0\n", 13)),
                    "binary");
    for (const auto &[old, fresh, words] : std::vector<std::array<std::string, 3>>{
           {{"2.2 0", "3 0", "save the mesh in format 2.2 or 4.1"}},
           {{"3 2 2 0\n", "3 2 two 0\n", "plate.msh:8: 'two' is not"}},
           {{"3 2 2 0\n", "3 2 2 1\n", "plane of constant z"}},
           {{"3 2 2 0\n", "2 2 2 0\n", "node 2 is listed twice"}},
           {{"4 -2 2 0\n", "4 1 -1 0\n", "plate.msh:15: the cell overlaps"}},
           {{"$Nodes\n4", "$Nodes\n3", "count is wrong"}},
           {{"1 4 3\n", "1 9 3\n", "plate.msh:15: there is no node 9"}},
           {{"1 4 3\n", "1 3 3\n", "has no area"}},
           {{"1 4 3\n", "1 4 3 2\n", "has 3 nodes"}},
           {{"3 2 2 0 1 1 4 3", "3 4 2 0 1 1 4 3 2", "element type 4"}},
           {{"1 1 2 1 1 1 2", "1 1 2 1 1 1 3", "group 1 is not on the boundary"}}})
      expect_bad_mesh(replaced(gmsh_square, old, fresh), words);
    expect_bad_mesh(replaced(gmsh_square, "1 1 2 1 1", "1 1 2 7 1"), "no boundary id 1, only 0, 7");
    for (const auto &[key, value, words] : std::vector<std::array<std::string, 3>>{
           {{"Body/Grid", "hyper_bal: 0,0 : 2 : true", "Grid"}},
           {{"Body/Grid", "hyper_cube: 1", "Grid"}},
           {{"Body/Refinements", "12", "limit"}},
           {{"Body/Tractions", "1: z, 0", "unknown name 'z'"}},
           {{"Body/Tractions", "", "there is no load"}},
           {{"Body/Volume force", "1", "not of the form 'fx(x,y), fy(x,y)'"}},
           {{"Body/Thermal strain", "1e-5*T", "unknown name 'T'"}},
           {{"Material/Plane stress", "perhaps", "Plane stress"}},
           {{"Body/Displacements", "1: 0, 0", "has a traction too"}},
           {{"Output/Far field angles", "0", "there is a Body"}}})
      expect_refusal({{"p.prm", body_with({{key, value}})}, {"plate.msh", gmsh_square}}, words);
  }

  /// Changes, drops, repeats or inserts a few bytes.
  std::string
  mutated(std::string text, Random &random)
  {
    const std::vector<std::string> pieces{
      ",", ";", "\n", "\"", "-", "1e308", "0", "(", ":", "\\", "\xFF", "99", std::string(1, '\0')};
    const auto below = [&](const std::size_t n) {
      return static_cast<std::size_t>(random.uniform(0, static_cast<double>(n)));
    };
    for (std::size_t n = 1 + below(3); n > 0 && !text.empty(); --n)
      {
        const std::size_t at = below(text.size());
        text.replace(at, below(4),
                     random.chance(0.6) ? pieces[below(pieces.size())] :
                                          text.substr(below(text.size()), below(6)));
      }
    return text;
  }

  TEST(BadInput, MutatedFilesAreReadOrRefused)
  {
    const std::vector<Files> seeds{
      {{"p.prm", problem_with({{"Arcs/Curves", "crack: t, 0.3*sin(2*t); rigid: t, 2"},
                               {"Output/Probe points", "1, 1; 2, 3"},
                               {"Excitation/Point forces", "0, 1, 1, 0"},
                               {"Output/Field resolution", "20"}})}},
      {{"p.json",
        R"({"Material": {"Lambda": 2, "Mu": {"value": "1"}, "Density": 1}, "Arcs": {"Curves": ["crack: t, 0"]},
                      "Excitation": {"Frequencies": [1, 2], "Point forces": [[0, 1, 1, 0]]}})"}},
      {{"p.prm", problem_with({{"Arcs/Segments file", "s.csv"}})},
       {"s.csv", "title\nx0;y0;x1;y1;name\n0;1;1,5;1;\"a;b\"\n0;2;1;3;c\n"}},
      {{"p.prm", problem_with({{"Arcs/Points file", "s.csv"}})},
       {"s.csv", "arc,x,y\na,0,1\na,1,1.2\na,2,1.3\na,3,1.1\nb,0,5\nb,1,6\n"}},
      {{"p.prm", body_with({})}, {"plate.msh", gmsh_square}},
      {{"p.prm", body_with({{"Body/Refinements", "1"}})}, {"plate.msh", gmsh_lens}}};
    Random random(1);
    for (const Files &seed : seeds)
      {
        ASSERT_EQ(refusal_of([&] { read_files(seed); }), "(accepted)");
        int n_refused = 0;
        for (int round = 0; round < 600; ++round)
          {
            Files files         = seed;
            files.back().second = mutated(files.back().second, random);
            SCOPED_TRACE(files.back().second);
            const std::string cause = refusal_of([&] { read_files(files); });
            EXPECT_EQ(cause.find('\n'), std::string::npos) << cause;
            n_refused += cause == "(accepted)" ? 0 : 1;
          }
        EXPECT_GT(n_refused, 200);
      }
  }
} // namespace
