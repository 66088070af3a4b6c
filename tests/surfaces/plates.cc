// Plates against their guided waves, and against the half-plane.

#include "surfaces/common.h"

#include <gtest/gtest.h>

namespace arcwave::testing
{
  namespace
  {
    TEST(Plate, SHForceHasTheSumOfTheGuidedWaves)
    {
      constexpr double thickness = 1.5, omega = 5;
      for (const double loss : {0.2, 1e-3, 1e-6})
        {
          const Material material(2, 1, 1, loss);
          const Solution solution =
            ScatteringProblem({crack({{5, -0.5}, {5.1, -0.6}})}, material, omega,
                              under({0, thickness}, 1e-9, Polarization::anti_plane))
              .solve(Load::anti_plane_force({0, -0.4}, 1));
          for (const Planar z : {Planar(0.3, 0), {-2, -thickness}, {9, -0.7}})
            {
              Complex sum;
              for (int n = 0; n < 100; ++n)
                {
                  const double  q = n * pi / thickness;
                  const Complex k =
                    std::sqrt(std::pow(material.shear_wavenumber(omega), 2) - q * q);
                  sum += (n == 0 ? 0.5 : 1) * i_unit * std::cos(0.4 * q) * std::cos(z.imag() * q) *
                         std::exp(i_unit * k * std::abs(z.real())) /
                         (material.mu() * k * thickness);
                }
              EXPECT_LT(
                std::abs(solution.displacements({as_point(z)}, FieldPart::incident)[0][2] / sum -
                         1.),
                1e-8)
                << loss << " " << z;
            }
        }
    }

    TEST(Plate, ThinPlateBendsLikeABeam)
    {
      const Material   material(2, 1, 1, 0.02);
      constexpr double thickness = 0.01, omega = 1e-3;
      const Complex    rigidity = 3. * material.mu() * std::pow(thickness, 3) / 12.,
                    k           = std::pow(omega * omega * thickness / rigidity, 0.25);
      const Solution solution   = ScatteringProblem({crack({{5, -0.004}, {5, -0.006}})}, material,
                                                    omega, under({0, thickness}, 1e-6))
                                  .solve(Load::point_force({0, 0}, as_point({0, 1})));
      const Complex exact =
        (i_unit * std::exp(3. * i_unit * k) - std::exp(-3. * k)) / (4. * rigidity * k * k * k);
      EXPECT_LT(
        std::abs(solution.displacements({{3, -0.005}}, FieldPart::incident)[0][1] / exact - 1.),
        1e-4);
    }

    TEST(Plate, BothFacesAreFreeAndAlike)
    {
      // Near this frequency, the first symmetric wave of higher order runs backward.
      constexpr double omega = 5.6;
      const Material   material(2, 1, 1, 0.004);
      const auto       solve = [&](const double side) {
        const auto at = [&](const double x, const double y) {
          return dealii::Point<2>(x, -0.5 + side * (y + 0.5));
        };
        const Points   probes{at(-3, 0), at(0.2, 0), at(0.7, -1), at(-0.1, -1), at(12, -1)};
        const Solution solution =
          ScatteringProblem(
                  {crack({at(0, 0), at(0.1, -0.4)}), crack({at(0.5, -1), at(0.4, -0.7), at(0.6, -0.5)})},
                  material, omega, under({0, 1}, 1e-7, Polarization::in_plane, probes))
            .solve(Load::point_force(at(-1, 0), as_point({1, 2 * side})));
        EXPECT_TRUE(solution.converged());
        EXPECT_LT(relative_traction(solution.evaluate(probes)), 1e-6);
        std::vector<Complex> factors;
        for (const CrackTip &tip : solution.tips())
          factors.insert(factors.end(), {tip.K_I, side * tip.K_II});
        return factors;
      };
      EXPECT_LT(relative_error(solve(1), solve(-1)), 1e-6);
    }

    TEST(Plate, ThickLossyPlateIsAHalfPlane)
    {
      const auto solve = [](const Surface &surface) {
        return intensity_factors(ScatteringProblem({crack({{0, 0}, {0.1, -0.4}})},
                                                   Material(2, 1, 1, 0.3), 5, under(surface, 1e-8))
                                   .solve(Load::point_force({-1, 0}, as_point({1, 2}))));
      };
      EXPECT_LT(relative_error(solve({0, 40}), solve({})), 1e-7);
    }
  } // namespace
} // namespace arcwave::testing
