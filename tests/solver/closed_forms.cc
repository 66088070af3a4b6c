// Intensity factors from Tada, Paris and Irwin's handbook: static ones, and the same as the limit
// of standing waves.

#include "support/problems.h"
#include "support/solids.h"

#include <gtest/gtest.h>

namespace
{
  using namespace arcwave;
  using namespace arcwave::testing;

  /// The intensity factors under a unit tension in all directions, or under four P waves whose sum
  /// tends to it as the frequency falls.
  std::vector<Complex>
  under_biaxial_tension(const std::vector<Arc> &arcs, const double omega)
  {
    ScatteringProblem problem(arcs, uneven_solid, omega, settings(1e-12));
    if (omega == 0)
      return intensity_factors(
        problem.solve(Load::remote_stress(dealii::unit_symmetric_tensor<2>())));

    const Complex stress = Complex(0, 4) * uneven_solid.pressure_wavenumber(omega) *
                           (uneven_solid.lambda() + uneven_solid.mu());
    std::vector<Complex> sum(6 * arcs.size());
    for (const double angle : {0., pi / 2, pi, -pi / 2})
      {
        const auto factors = intensity_factors(problem.solve(Load::plane_wave(Wave::P, angle)));
        for (Index k = 0; k < sum.size(); ++k)
          sum[k] += factors[k] / stress;
      }
    return sum;
  }

  void
  expect_closed_form(const std::vector<Arc> &arcs, const std::vector<Complex> &expected)
  {
    EXPECT_LT(relative_error(under_biaxial_tension(arcs, 0), expected), 1e-11);
    for (const double omega : {1e-2, 1e-4, 1e-6})
      EXPECT_LT(relative_error(under_biaxial_tension(arcs, omega), expected),
                -10 * omega * omega * std::log(omega))
        << "omega " << omega;
  }

  TEST(ClosedForm, GriffithCrack)
  {
    const double k = std::sqrt(pi * 0.5);
    expect_closed_form({Arc::segment(ArcKind::crack, {1, 2}, {1.6, 2.8})}, {k, 0, 0, k, 0, 0});
  }

  TEST(ClosedForm, GriffithCrackInAllThreeModes)
  {
    const std::vector<Arc>        arcs{arc_of(ArcKind::crack, segment)};
    const double                  k = std::sqrt(pi);
    dealii::SymmetricTensor<2, 2> stress;
    stress[0][0] = 5;
    stress[1][1] = 2;
    stress[0][1] = 3;
    EXPECT_LT(relative_error(
                intensity_factors(
                  ScatteringProblem(arcs, uneven_solid, 0).solve(Load::remote_stress(stress, 4))),
                {6 * k, 3 * k, 0, 6 * k, 3 * k, 0}),
              1e-13);
    EXPECT_LT(
      relative_error(intensity_factors(ScatteringProblem(arcs, uneven_solid, 0,
                                                         settings(1e-8, Polarization::anti_plane))
                                         .solve(Load::anti_plane_stress(as_point({7, 1})))),
                     {0, 0, -k, 0, 0, k}),
      1e-13);
  }

  TEST(ClosedForm, CircularArcCrack)
  {
    for (const double half_angle : {0.4, pi / 2, 2.8})
      {
        const double radius  = 0.7;
        const double sine    = std::sin(half_angle / 2);
        const double k       = std::sqrt(pi * radius * std::sin(half_angle)) / (1 + sine * sine);
        const double opening = k * std::cos(half_angle / 2);
        expect_closed_form(
          {arc_of(ArcKind::crack,
                  [&](const double t) { return std::polar(radius, half_angle * t); })},
          {opening, -k * sine, 0, opening, k * sine, 0});
      }
  }

  TEST(ClosedForm, TwoCollinearCracks)
  {
    for (const double a : {0.5, 0.01})
      {
        const double modulus = std::sqrt(1 - a * a);
        const double ratio   = std::comp_ellint_2(modulus) / std::comp_ellint_1(modulus);
        const double inner   = std::sqrt(pi / a) * (ratio - a * a) / modulus;
        const double outer   = std::sqrt(pi) * (1 - ratio) / modulus;
        expect_closed_form({Arc::segment(ArcKind::crack, {-1, 0}, {-a, 0}),
                            Arc::segment(ArcKind::crack, {a, 0}, {1, 0})},
                           {outer, 0, 0, inner, 0, 0, inner, 0, 0, outer, 0, 0});
      }
  }
} // namespace
