#include "physics/common.h"

namespace arcwave::testing
{
  namespace
  {
    using ::testing::ElementsAre;
    using ::testing::IsEmpty;

    const Material steel = Material::from_young_modulus(210e9, 0.3, 7850);
    /// E / (1 - nu^2)
    constexpr double plane_modulus = 210e9 / 0.91;

    Load
    stress(const double xx, const double yy, const double xy, const double pressure = 0)
    {
      return Load::remote_stress(dealii::SymmetricTensor<2, 2>({xx, yy, xy}), pressure);
    }

    TEST(Fracture, ReleaseRateOfAGriffithCrack)
    {
      const std::vector<Arc> arcs{crack({-0.01, 0}, {0.01, 0})};
      for (const CrackTip &tip :
           ScatteringProblem(arcs, steel, 0).solve(stress(5e7, 1e8, 2e7)).tips())
        EXPECT_NEAR(energy_release_rate(tip, steel) * plane_modulus / (pi * 0.01 * 1.04e16), 1,
                    1e-12);

      ScatteringProblem torn(arcs, steel, 0, settings(1e-8, Polarization::anti_plane));
      const CrackTip    tip = torn.solve(Load::anti_plane_stress(Point(0, 1e8))).tips()[0];
      EXPECT_NEAR(energy_release_rate(tip, steel) * 2 * steel.mu().real() / (pi * 0.01 * 1e16), 1,
                  1e-12);
    }

    TEST(Fracture, GriffithCrackInPlaneStress)
    {
      const Material         sheet = steel.in_plane_stress();
      const std::vector<Arc> arcs{crack({-0.01, 0}, {0.01, 0})};
      const Solution         solution = ScatteringProblem(arcs, sheet, 0).solve(stress(0, 1e8, 0));
      EXPECT_NEAR(solution.tips()[0].K_I.real() / (1e8 * std::sqrt(pi * 0.01)), 1, 1e-12);
      EXPECT_NEAR(energy_release_rate(solution.tips()[0], sheet) * 210e9 / (pi * 1e14), 1, 1e-12);
      EXPECT_NEAR(solution.density(0, 0).norm() * 210e9 / (4 * 1e8 * 0.01), 1, 1e-12);
      const FieldSample far = solution.evaluate({{0, 1e4}})[0];
      EXPECT_EQ(far.stress[2][2], 0.);
      EXPECT_NEAR((far.gradient[0][0] / far.gradient[1][1]).real(), -0.3, 1e-9);
      EXPECT_NEAR(far.von_mises_stress() / 1e8, 1, 1e-9);

      EXPECT_EQ(sheet.in_plane_stress().lambda(), sheet.lambda());
      EXPECT_NEAR(sheet.pressure_wavenumber(1).real() * std::sqrt(plane_modulus / 7850), 1, 1e-14);
      ScatteringProblem::AdditionalData tearing;
      tearing.polarization = Polarization::anti_plane;
      EXPECT_REFUSED(ScatteringProblem(arcs, sheet, 1, tearing), "plane stress");
      EXPECT_REFUSED(Material(-0.9, 1, 1).in_plane_stress(), "3 lambda + 2 mu");
    }

    TEST(Fracture, ComplianceOfOneCrack)
    {
      ScatteringProblem problem({crack({3, 1}, {-1, 1})}, steel, 0);
      const auto [total, of_cracks, solutions] = effective_compliance(problem, 100);
      const double normal = 2 * pi * 4 / (plane_modulus * 100), error = 1e-12 * normal;
      EXPECT_NEAR(of_cracks[1][1][1][1], normal, error);
      EXPECT_NEAR(of_cracks[0][1][0][1], normal / 4, error);
      EXPECT_NEAR(of_cracks[0][0][0][0], 0, error);
      EXPECT_NEAR(total[0][0][0][0], 1 / plane_modulus, error);
      EXPECT_NEAR(total[0][0][1][1], -0.3 * 1.3 / 210e9, error);
      EXPECT_NEAR(total[0][1][0][1], normal / 4 + 1.3 / (2 * 210e9), error);
    }

    // The energy that the cracks add is half of stress : compliance : stress, and its derivative by
    // a crack's length is the release rate.
    TEST(Fracture, ComplianceAndReleaseRateAgreeForInteractingCracks)
    {
      const dealii::SymmetricTensor<2, 2> load({0.3, 1., 0.4});
      const auto                          problem = [](const double growth) {
        return ScatteringProblem({wavy(ArcKind::crack), crack({0, 1}, {1 + growth, 1})}, solid, 0,
                                                          settings(1e-12));
      };
      const auto energy = [&](const double growth) {
        auto       grown      = problem(growth);
        const auto compliance = effective_compliance(grown, 1).of_cracks;
        EXPECT_NEAR(compliance[0][0][0][1], compliance[0][1][0][0], 1e-11);
        EXPECT_NEAR(compliance[0][0][1][1], compliance[1][1][0][0], 1e-11);
        return load * compliance * load / 2;
      };
      const CrackTip tip = problem(0).solve(Load::remote_stress(load)).tips()[3];
      EXPECT_NEAR((energy(1e-4) - energy(-1e-4)) / 2e-4, energy_release_rate(tip, solid), 1e-7);
    }

    TEST(Fracture, FindsOverlappingFaces)
    {
      ScatteringProblem problem({crack({-1, 0}, {1, 0}), crack({50, 1e-3}, {50, -1e-3})}, solid, 0);
      EXPECT_THAT(overlapping_cracks(problem.solve(stress(1, 1, 0))), IsEmpty());
      EXPECT_THAT(overlapping_cracks(problem.solve(stress(1, -1, 0))), ElementsAre(0));
      EXPECT_THAT(overlapping_cracks(problem.solve(stress(-1, 1, 0))), ElementsAre(1));
      EXPECT_THAT(overlapping_cracks(problem.solve(stress(-1, -1, 0, 2))), IsEmpty());

      // Under shear, one half of a bent crack closes.
      ScatteringProblem bent({Arc::from_formulas(ArcKind::crack, "t", "0.3*t^2")}, solid, 0);
      EXPECT_THAT(overlapping_cracks(bent.solve(stress(0, 0, 1))), ElementsAre(0));
    }

    TEST(Fracture, FacesThatSlideOrStayAtRestDoNotOverlap)
    {
      for (const double angle : {0., 0.3, 0.7, 1.1, 2.})
        {
          const double      c = std::cos(angle), s = std::sin(angle);
          ScatteringProblem problem({crack({-c, -s}, {c, s})}, solid, 0);
          EXPECT_THAT(
            overlapping_cracks(problem.solve(stress(-2 * c * s, 2 * c * s, c * c - s * s))),
            IsEmpty());
          EXPECT_THAT(overlapping_cracks(problem.solve(stress(c * c, s * s, c * s))), IsEmpty());
          EXPECT_THAT(overlapping_cracks(problem.solve(stress(-c * c, -s * s, -c * s))), IsEmpty());
        }
    }

    TEST(Fracture, RejectsWhatIsNotAStaticFieldOfCracks)
    {
      ScatteringProblem dynamic({wavy(ArcKind::crack)}, solid, 1),
        rigid({wavy(ArcKind::rigid)}, solid, 0);
      EXPECT_REFUSED(effective_compliance(dynamic, 1), "static");
      EXPECT_REFUSED(effective_compliance(rigid, 1), "rigid");
      EXPECT_REFUSED(effective_compliance(dynamic, 0), "area");
      EXPECT_REFUSED(overlapping_cracks(dynamic.solve(Load::face_pressure(1))), "static");
    }
  } // namespace
} // namespace arcwave::testing
