#include "physics/common.h"

namespace arcwave::testing
{
  namespace
  {
    using Kind = ScatteringMatrix::Kind;

    // The values come from two independent solvers.
    TEST(ScatteringMatrix, HasTheKnownEntriesOfAStraightCrack)
    {
      ScatteringProblem problem({crack({-1e-3, 0}, {1e-3, 0})},
                                Material::from_wave_speeds(6300, 3100, 2700), 2 * pi * 5e6);
      for (const unsigned int n : {30, 120})
        {
          const ScatteringMatrix matrix = scattering_matrix(problem, n);
          const auto miss = [&](Kind kind, unsigned int from, unsigned int to, Planar value) {
            return std::abs(matrix(kind, from * n / 30, to * n / 30) - value);
          };
          EXPECT_DOUBLE_EQ(matrix.angles[n / 3], -pi / 3);
          EXPECT_LT(miss(Kind::LL, 0, 0, {-1.122206, 1.201777}), 2e-6);
          EXPECT_LT(miss(Kind::TT, 0, 0, {2.211025, -2.512503}), 2e-6);
          EXPECT_LT(miss(Kind::LT, 10, 18, {1.277364, -0.967395}), 2e-6);
          EXPECT_LT(miss(Kind::TL, 10, 24, {-0.097551, 0.015456}), 2e-6);
          EXPECT_TRUE(matrix.converged);
        }
    }

    const std::vector<Arc> off_centre{wavy(ArcKind::crack),
                                      Arc::segment(ArcKind::rigid, {1.5, 0.4}, {2, 1.2})};

    TEST(ScatteringMatrix, InterpolatedAnglesMatchSolvedOnes)
    {
      const double           omega = 3;
      ScatteringProblem      problem(off_centre, solid, omega, settings(1e-10));
      const ScatteringMatrix matrix = scattering_matrix(problem, 101);
      for (const unsigned int from : {1, 37, 100})
        for (const Wave wave : {Wave::P, Wave::S})
          {
            const FarField field =
              problem.solve(Load::plane_wave(wave, matrix.angles[from] - pi / 2))
                .far_field({matrix.angles[64] + pi / 2})[0];
            const bool   is_p = wave == Wave::P;
            const double sign = is_p ? 1 : -1;
            EXPECT_LT(std::abs(matrix(is_p ? Kind::LL : Kind::TL, from, 64) -
                               sign * field.P / std::sqrt(4 * pi / omega)),
                      1e-10);
            EXPECT_LT(std::abs(matrix(is_p ? Kind::LT : Kind::TT, from, 64) -
                               sign * field.S / std::sqrt(2 * pi / omega)),
                      1e-10);
          }
    }

    TEST(ScatteringMatrix, IsReciprocal)
    {
      ScatteringProblem      problem(off_centre, solid, 5, settings(1e-10));
      const ScatteringMatrix matrix = scattering_matrix(problem, 7);
      for (unsigned int i = 0; i < 7; ++i)
        for (unsigned int j = 0; j < 7; ++j)
          {
            EXPECT_LT(std::abs(matrix(Kind::LL, i, j) - matrix(Kind::LL, j, i)), 1e-9);
            EXPECT_LT(std::abs(matrix(Kind::TT, i, j) - matrix(Kind::TT, j, i)), 1e-9);
            // The factor is the squared ratio of the wave speeds.
            EXPECT_LT(std::abs(matrix(Kind::LT, i, j) + 4. * matrix(Kind::TL, j, i)), 1e-9);
          }
    }

    TEST(ScatteringMatrix, SaysWhenTheDegreeIsTooLow)
    {
      auto data    = settings(1e-8);
      data.degrees = {8};
      ScatteringProblem problem({wavy(ArcKind::crack)}, solid, 8, data);
      EXPECT_FALSE(scattering_matrix(problem, 4).converged);
    }

    TEST(ScatteringMatrix, RejectsProblemsWithoutOne)
    {
      const auto of = [](const Material &material, double omega, Polarization motion,
                         unsigned int n) {
        ScatteringProblem problem(off_centre, material, omega, settings(1e-6, motion));
        scattering_matrix(problem, n);
      };
      EXPECT_REFUSED(of(solid, 0, Polarization::in_plane, 8), "above 0");
      EXPECT_REFUSED(of({2, 1, 1, 0.1}, 1, Polarization::in_plane, 8), "loss");
      EXPECT_REFUSED(of(solid, 1, Polarization::anti_plane, 8), "P and S");
      EXPECT_REFUSED(of(solid, 1, Polarization::in_plane, 0), "angles");
    }
  } // namespace
} // namespace arcwave::testing
