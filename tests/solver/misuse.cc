#include "support/errors.h"
#include "support/problems.h"

namespace
{
  using namespace arcwave;
  using namespace arcwave::testing;

  const Material   solid(2, 1, 1);
  constexpr double not_a_number = std::numeric_limits<double>::quiet_NaN();

  TEST(Misuse, ImpossibleMaterials)
  {
    EXPECT_REFUSED(Material(2, -1, 1), "positive");
    EXPECT_REFUSED(Material(-1, 1, 1), "positive");
    EXPECT_REFUSED(Material(2, 1, not_a_number), "density");
    EXPECT_REFUSED(Material(2, 1, 1, -0.1), "loss");
    EXPECT_REFUSED(Material::from_young_modulus(1, 0.5, 1), "Poisson");
    EXPECT_REFUSED(Material::from_wave_speeds(1, 2, 1), "speed");
  }

  TEST(Misuse, ImpossibleProblems)
  {
    const std::vector<Arc> arcs         = mixed_arcs();
    const auto             with_degrees = [](std::vector<unsigned int> degrees) {
      return settings(1e-8, Polarization::in_plane, std::move(degrees));
    };
    EXPECT_REFUSED(ScatteringProblem({}, solid, 1), "no arcs");
    EXPECT_REFUSED(ScatteringProblem({arcs[0], arcs[0]}, solid, 1), "arcs 0 and 1");
    EXPECT_REFUSED(ScatteringProblem(arcs, solid, -1), "negative");
    EXPECT_REFUSED(ScatteringProblem(arcs, solid, not_a_number), "frequency");
    EXPECT_REFUSED(ScatteringProblem(arcs, solid, 1e6), "wavelengths");
    EXPECT_REFUSED(ScatteringProblem(arcs, solid, 1, settings(1e-17)), "double precision");
    EXPECT_REFUSED(ScatteringProblem(arcs, solid, 1, with_degrees({5, 5})), "2 degrees for 3 arcs");
    EXPECT_REFUSED(ScatteringProblem(arcs, solid, 1, with_degrees({100000})), "limit");
    EXPECT_REFUSED(ScatteringProblem(small_cracks(20000), solid, 1, with_degrees({4000})),
                   "memory");
  }

  TEST(Misuse, LoadsAndQuestionsWithoutMeaning)
  {
    const std::vector<Arc> arcs{arc_of(ArcKind::crack, segment)};
    const Load             wave = Load::plane_wave(Wave::P, 1);
    ScatteringProblem      problem(arcs, solid, 1);
    EXPECT_REFUSED(problem.solve(Load::plane_wave(Wave::SH, 0)), "plane");
    EXPECT_REFUSED(problem.solve(Load::point_force({0.3, 0}, as_point(1))), "arc 0");
    EXPECT_REFUSED(problem.solve(Load::remote_stress(dealii::unit_symmetric_tensor<2>())),
                   "static");
    EXPECT_REFUSED(ScatteringProblem(arcs, solid, 0).solve(wave), "frequency");
    EXPECT_REFUSED(ScatteringProblem(arcs, Material(2, 1, 1, 0.1), 1).solve(wave).far_field({0}),
                   "loss");
    EXPECT_TRUE(problem.solve(wave).converged()) << "a refused load must leave the problem whole";
  }

  TEST(Misuse, TooLowADegreeIsReportedWithItsArc)
  {
    const Solution solution =
      ScatteringProblem(mixed_arcs(), solid, 9,
                        settings(1e-8, Polarization::in_plane, {70, 12, 50}))
        .solve(Load::plane_wave(Wave::P, 1));
    EXPECT_FALSE(solution.converged());
    EXPECT_EQ(solution.worst_arc(), 1);
  }

  TEST(Misuse, ALoadThatExcitesNothingGivesZero)
  {
    const Solution solution =
      ScatteringProblem(mixed_arcs(), solid, 0).solve(Load::face_pressure(0));
    EXPECT_TRUE(solution.converged());
    EXPECT_EQ(solution.energy_norm(), 0);
  }
} // namespace
