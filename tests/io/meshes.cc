#include "io/gmsh_files.h"
#include "io/mutations.h"

namespace
{
  using namespace arcwave;
  using namespace arcwave::testing;
  using ::testing::AllOf;
  using ::testing::ElementsAre;
  using ::testing::HasSubstr;

  /// A square whose sides are the groups 1 to 4, anticlockwise from the bottom.
  Sketch
  square(const std::string &names = "1 1 \"foot\"\n1 3 \"head\"\n2 1 \"plate\"\n")
  {
    Sketch sketch{{}, {{{1, 2}}, {{2, 3}}, {{4, 3}}, {{4, 1}}}, {}, names};
    return sketch.add_rectangle(-2.1, -2.2, 2.3, 2.4);
  }

  Files
  files_of(const Sketch &sketch, const std::string &tractions, const GmshForm form = {4.1})
  {
    return {{"p.prm", body_with({{"Body/Tractions", tractions}})},
            {"plate.msh", GmshWriter(sketch, form).bytes}};
  }

  std::string
  refusal(const Files &files)
  {
    return refusal_of([&] { read_files(files); });
  }

  std::vector<unsigned int>
  ids_of(const io::Problem &problem)
  {
    std::vector<unsigned int> ids;
    for (const auto &condition : problem.body->tractions)
      ids.push_back(condition.boundary_id);
    return ids;
  }

  std::vector<GmshForm>
  all_forms()
  {
    std::vector<GmshForm> forms{{4.1, true, false, false, 4}, {4.1, true, true, true, 4}};
    for (const double version : {2.2, 4.0, 4.1})
      for (const bool parametric : {false, true})
        forms.insert(forms.end(), {{version, false, false, parametric},
                                   {version, true, false, parametric},
                                   {version, true, true, parametric}});
    return forms;
  }

  TEST(Meshes, AreTheSameInEveryForm)
  {
    for (const GmshForm &form : all_forms())
      {
        const Files       files   = files_of(square(), "head: 0, 1; foot: 0, -1", form);
        const io::Problem problem = read_files(files);
        SCOPED_TRACE(files[1].second.substr(0, 20));
        const io::QuadMesh &mesh = *problem.body->file_mesh;
        EXPECT_EQ(mesh.vertices, square().nodes);
        EXPECT_THAT(mesh.cells, ElementsAre(ElementsAre(0, 1, 3, 2)));
        std::vector<unsigned int> ids;
        for (const io::QuadMesh::Face &face : mesh.boundary)
          ids.push_back(face.boundary_id);
        EXPECT_THAT(ids, ElementsAre(1, 4, 2, 3));
        EXPECT_THAT(ids_of(problem), ElementsAre(3, 1));
        EXPECT_TRUE(problem.warnings.empty());
      }
  }

  TEST(Meshes, ArePartOfTheFingerprint)
  {
    const auto fingerprint = [](const std::string &mesh) {
      return read_files({{"p.prm", body_with({})}, {"plate.msh", mesh}}).fingerprint;
    };
    EXPECT_EQ(fingerprint(gmsh_square), fingerprint(replaced(gmsh_square, "\n", "\r\n")));
    Sketch moved = square();
    moved.nodes[0][0] -= 1e-9;
    EXPECT_NE(fingerprint(GmshWriter(square(), {4.1, true}).bytes),
              fingerprint(GmshWriter(moved, {4.1, true}).bytes));
  }

  TEST(Meshes, HaveGroupsByName)
  {
    const Sketch sketch = square("1 1 \"lower edge\"\n1 2 \"a; b: c\"\n1 -3 \"the \"big\" one\"\n"
                                 "1 4 \"Young's Fu\u00DF\"\n");
    for (const bool binary : {false, true})
      for (const char *tractions :
           {"lower edge: 0, 1; \"a; b: c\": 0, 1; the \"big\" one: 0, 1; Young's Fu\u00DF: 0, 1",
            "'Lower Edge' : 0, x > 0 ? 1 : 2; 'a; b: c': 0, 1; \"the \"big\" one\": 0, 1; 4: 0, 1;",
            "\u201Clower edge\u201D: 0, 1; 2: 0, 1; 3: 0, 1; 'Young's Fu\u00DF': 0, 1"})
        EXPECT_THAT(ids_of(read_files(files_of(sketch, tractions, {2.2, binary}))),
                    ElementsAre(1, 2, 3, 4))
          << tractions;

    const Sketch      alike   = square("1 1 \"top\"\n1 2 \"Top\"\n1 3 \"4\"\n");
    const io::Problem problem = read_files(files_of(alike, "Top: 0, 1; '4': 0, 1; 4: 0, 1"));
    EXPECT_THAT(ids_of(problem), ElementsAre(2, 3, 4));
    EXPECT_THAT(problem.warnings, ElementsAre(HasSubstr("4 is taken as a boundary id")));
    EXPECT_THAT(refusal(files_of(alike, "TOP: 0, 1")), HasSubstr("1 and 2 are both named"));
  }

  TEST(Meshes, RefuseNamesWithTheirCause)
  {
    for (const auto &[tractions, words] : std::map<std::string, std::string>{
           {"top: 0, 1", "no physical curve 'top'; the curves are 'foot', 'head'"},
           {"plate: 0, 1", "'plate' is a physical surface"},
           {"foot: 0, 1; 1: 0, 1", "boundary 1 ('foot') is listed twice"},
           {"\"foot: 0, 1", "no physical curve '\"foot'"},
           {"foot 0, 1", "is not of the form"},
           {"foot: 0, 1;; head: 0, 1", "is not of the form"}})
      EXPECT_THAT(refusal(files_of(square(), tractions)), HasSubstr(words));
    EXPECT_THAT(refusal(files_of(square(""), "foot: 0, 1")), HasSubstr("have no names"));
    EXPECT_THAT(refusal(files_of(square("1 7 \"rim\"\n"), "rim: 0, 1")), HasSubstr("no lines"));
    EXPECT_THAT(refusal({{"p.prm", body_with({{"Body/Grid", "hyper_cube: -2 : 2 : true"},
                                              {"Body/Tractions", "top: 0, 1"}})}}),
                HasSubstr("a Grid have no names"));
  }

  TEST(Meshes, MayListACellAgainBackwards)
  {
    Sketch sketch = square();
    sketch.surfaces_and_cells.push_back({1, {{2, 1, 4, 3}}});
    EXPECT_EQ(read_files(files_of(sketch, "1: 0, 1", {2.2})).body->file_mesh->cells.size(), 1U);
  }

  TEST(Meshes, MustBeFusedWhereTheyTouch)
  {
    // With equal nodes, with others, overlapping, inside, and at a corner.
    for (const auto &[box, place] :
         std::map<std::array<double, 4>, std::string>{{{{2.3, -2.2, 5, 2.4}}, "at (2.3, "},
                                                      {{{2.3 + 1e-12, -1, 5, 1}}, "at (2.3, "},
                                                      {{{2, -1, 5, 1}}, "at (2, "},
                                                      {{{1, 1, 1.5, 1.5}}, "at (1"},
                                                      {{{2.3, 2.4, 5, 5}}, "at (2.3, 2.4)"}})
      for (const double version : {2.2, 4.1})
        EXPECT_THAT(
          refusal(
            files_of(square().add_rectangle(box[0], box[1], box[2], box[3]), "1: 0, 1", {version})),
          AllOf(HasSubstr("the surfaces 1 and 2 touch"), HasSubstr(place), HasSubstr("not fused")));

    EXPECT_TRUE(
      read_files(files_of(square().add_rectangle(2.301, -1, 5, 1), "1: 0, 1")).warnings.empty());
    Sketch fused                       = square().add_rectangle(2.3, -2.2, 5, 2.4);
    fused.surfaces_and_cells[1].second = {{2, 6, 7, 3}};
    EXPECT_TRUE(read_files(files_of(fused, "1: 0, 1")).warnings.empty());
  }

  TEST(Meshes, WarnOfASlit)
  {
    // Four cells round the origin. The two on the right have each their own node at (2, 0).
    Sketch sketch{{}, {{{1, 2}}}, {}, ""};
    for (const double y : {-2, 0, 2})
      for (const double x : {-2, 0, 2})
        sketch.nodes.push_back({{x, y}});
    sketch.nodes.push_back({{2, 0}});
    sketch.surfaces_and_cells = {
      {1, {{1, 2, 5, 4}}}, {1, {{2, 3, 6, 5}}}, {1, {{4, 5, 8, 7}}}, {1, {{5, 10, 9, 8}}}};
    EXPECT_THAT(read_files(files_of(sketch, "1: 0, 1")).warnings,
                ElementsAre(AllOf(HasSubstr("at (1, 0)"), HasSubstr("slit"))));
  }

  TEST(Meshes, DistrustTheirCounts)
  {
    for (const GmshForm &form : all_forms())
      if (form.is_binary && !form.is_swapped)
        {
          // Any four bytes may become a count of nearly 2e9.
          const std::string sound = GmshWriter(square(), form).bytes;
          for (std::size_t at = 0; at + 4 <= sound.size(); ++at)
            {
              const std::string bytes = std::string(sound).replace(at, 4, "\x01\x01\x01\x77");
              const std::string cause = refusal_of([&] {
                const io::GmshMesh mesh = io::read_gmsh(bytes, "m");
                EXPECT_LE(mesh.nodes.capacity() + mesh.cells.capacity() + mesh.lines.capacity(),
                          9U);
              });
              EXPECT_EQ(cause.find('\n'), std::string::npos);
            }
          EXPECT_THAT(refusal_of([&] { io::read_gmsh(sound.substr(0, sound.size() - 20), "m"); }),
                      AllOf(HasSubstr("m: byte "), HasSubstr("ends too early")));
          EXPECT_THAT(
            refusal({{"p.prm", body_with({})}, {"plate.msh", replaced(sound, "\1", "?")}}),
            HasSubstr("copied or edited as text"));
        }

    std::string groups = " 257";
    for (int k = 1; k <= 257; ++k)
      groups += " " + std::to_string(k);
    EXPECT_REFUSED(io::read_gmsh(replaced(gmsh_lens, " 1 1 0\n$EndE", groups + " 0\n$EndE"), "m"),
                   "limit of 256");
  }

  TEST(Meshes, SurviveMutations)
  {
    const std::string tractions = "\"head\": 0, 1; foot: 0, -1";
    for (const GmshForm &form : all_forms())
      if (form.is_parametric)
        expect_mutations_survived(files_of(square(), tractions, form), 1);
    expect_mutations_survived(files_of(square(), tractions), 0);
  }
} // namespace
