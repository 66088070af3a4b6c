// What every right solution satisfies, so that no reference values are needed.

#include "support/problems.h"
#include "support/solids.h"

#include <gtest/gtest.h>

namespace
{
  using namespace arcwave;
  using namespace arcwave::testing;

  const Material   lossy(2, 1.3, 0.9, 0.2);
  constexpr double omega = 9;

  Solution
  solve(const std::vector<Arc> &arcs,
        const Material         &material,
        const double            omega,
        const Wave              wave,
        const double            angle)
  {
    return ScatteringProblem(
             arcs, material, omega,
             settings(1e-11, wave == Wave::SH ? Polarization::anti_plane : Polarization::in_plane))
      .solve(Load::plane_wave(wave, angle));
  }

  /// On both faces: no displacement or no traction, and the density as the jump of the other.
  void
  expect_boundary_conditions(const Solution &solution)
  {
    const double stiffness = 1.3 * std::max(solution.omega(), 1.);
    for (unsigned int k = 0; k < solution.arcs().size(); ++k)
      for (const double t : {-0.97, -0.41, 0.123, 0.8})
        {
          const Arc &arc    = solution.arcs()[k];
          const auto normal = arc.normal(t);
          const auto faces =
            solution.evaluate({arc.point(t) + 2e-12 * normal, arc.point(t) - 2e-12 * normal});
          const auto traction = [&](const FieldSample &face) {
            return face.stress * dealii::Tensor<1, 3, Complex>({normal[0], normal[1], 0});
          };
          const bool crack = arc.kind() == ArcKind::crack;
          for (const FieldSample &face : faces)
            if (crack || solution.omega() > 0)
              {
                EXPECT_LT(crack ? traction(face).norm() / stiffness : face.displacement.norm(),
                          1e-9)
                  << "arc " << k << ", t = " << t;
              }
          const auto jump = crack ? faces[0].displacement - faces[1].displacement :
                                    traction(faces[1]) - traction(faces[0]);
          EXPECT_LT((jump - solution.density(k, t)).norm(), 1e-9 * (crack ? 1 : stiffness))
            << "arc " << k << ", t = " << t;
        }
  }

  TEST(Identity, BoundaryConditionsHoldBetweenTheSamples)
  {
    for (const Material &material : {uneven_solid, lossy})
      for (const Wave wave : {Wave::P, Wave::S, Wave::SH})
        expect_boundary_conditions(solve(mixed_arcs(), material, omega, wave, 0.7));
    expect_boundary_conditions(ScatteringProblem(mixed_arcs(), uneven_solid, 0, settings(1e-11))
                                 .solve(Load::remote_stress(dealii::unit_symmetric_tensor<2>())));
  }

  TEST(Identity, BoundaryConditionsHoldWhenTheWaveDiesOutAlongAnArc)
  {
    // The wave falls by exp(-60) along the arc, and Bessel's J grows as much.
    for (const ArcKind kind : {ArcKind::crack, ArcKind::rigid})
      expect_boundary_conditions(
        ScatteringProblem({arc_of(kind, semicircle)}, Material(2, 1.3, 0.9, 1), 70, settings(1e-11))
          .solve(Load::point_force({0.9, 0.3}, as_point({1, 0.5}))));
  }

  TEST(Identity, SourceAndReceiverMayBeExchanged)
  {
    const dealii::Point<2> x(0.3, 0.8), y(-1.7, -0.6), f(1, 0.5), g(-0.3, 2);
    for (const Material &material : {uneven_solid, lossy})
      {
        const auto solutions = ScatteringProblem(mixed_arcs(), material, omega, settings(1e-11))
                                 .solve({Load::point_force(x, f), Load::point_force(y, g)});
        const auto at_y = solutions[0].displacements({y}, FieldPart::scattered)[0];
        const auto at_x = solutions[1].displacements({x}, FieldPart::scattered)[0];
        EXPECT_LT(
          relative_error({at_y[0] * g[0] + at_y[1] * g[1]}, {at_x[0] * f[0] + at_x[1] * f[1]}),
          1e-10);
      }
  }

  TEST(Identity, ModeConversionIsReciprocal)
  {
    const double  in = 0.7, out = 2.9;
    const Complex p_to_s =
      solve(mixed_arcs(), uneven_solid, omega, Wave::P, in).far_field({out})[0].S;
    const Complex s_to_p =
      solve(mixed_arcs(), uneven_solid, omega, Wave::S, out + pi).far_field({in + pi})[0].P;
    const Complex ratio =
      uneven_solid.shear_wavenumber(omega) / uneven_solid.pressure_wavenumber(omega);
    EXPECT_LT(relative_error({p_to_s}, {std::pow(ratio, 1.5) * s_to_p}), 1e-10);
  }

  TEST(Identity, OpticalTheorem)
  {
    for (const Wave wave : {Wave::P, Wave::S, Wave::SH})
      EXPECT_LT(solve(mixed_arcs(), uneven_solid, omega, wave, 0.7).cross_sections().imbalance,
                1e-10);

    const Solution      solution = solve(mixed_arcs(), uneven_solid, omega, Wave::P, 0);
    const double        kp       = uneven_solid.pressure_wavenumber(omega).real();
    std::vector<double> angles(200);
    for (Index k = 0; k < angles.size(); ++k)
      angles[k] = pi / 100 * static_cast<double>(k);
    const auto amplitudes = solution.far_field(angles);
    double     power      = 0;
    for (const FarField &a : amplitudes)
      power += pi / 100 *
               (std::norm(a.P) + kp / uneven_solid.shear_wavenumber(omega).real() * std::norm(a.S));
    EXPECT_NEAR(power, -std::sqrt(8 * pi / kp) * (std::polar(1., pi / 4) * amplitudes[0].P).real(),
                1e-9);
    EXPECT_NEAR(power, solution.cross_sections().extinction, 1e-9);
  }

  std::vector<Complex>
  times(const Complex factor, std::vector<Complex> values)
  {
    for (Complex &value : values)
      value *= factor;
    return values;
  }

  class Invariance : public ::testing::TestWithParam<Wave>
  {
  protected:
    static constexpr double angle    = 0.7;
    const Solution          original = solve(mixed_arcs(), uneven_solid, omega, GetParam(), angle);
  };

  TEST_P(Invariance, Rotation)
  {
    const Solution turned = solve(mixed_arcs([](const Planar z) { return z * std::polar(1., 2.); }),
                                  uneven_solid, omega, GetParam(), angle + 2);
    EXPECT_LT(relative_error(far_field_values(turned, 2), far_field_values(original, 0)), 1e-10);
    EXPECT_LT(relative_error(intensity_factors(turned), intensity_factors(original)), 1e-10);
  }

  TEST_P(Invariance, Translation)
  {
    const Planar   shift(70, -40);
    const Solution moved = solve(mixed_arcs([&](const Planar z) { return z + shift; }),
                                 uneven_solid, omega, GetParam(), angle);
    const Complex  k     = GetParam() == Wave::P ? uneven_solid.pressure_wavenumber(omega) :
                                                   uneven_solid.shear_wavenumber(omega);
    const Complex  phase = std::polar(1., k.real() * internal::dot(shift, std::polar(1., angle)));
    EXPECT_LT(relative_error(intensity_factors(moved), times(phase, intensity_factors(original))),
              1e-10);
    EXPECT_LT(
      (moved.displacements({as_point(shift + 2.)})[0] - phase * original.displacements({{2, 0}})[0])
        .norm(),
      1e-10);
  }

  TEST_P(Invariance, ReversalOfTheParameter)
  {
    const Solution reversed = solve(mixed_arcs([](const Planar z) { return z; }, -1), uneven_solid,
                                    omega, GetParam(), angle);
    EXPECT_LT(relative_error(far_field_values(reversed), far_field_values(original)), 1e-10);
    std::vector<Complex> factors = intensity_factors(reversed);
    for (auto tip = factors.begin(); tip != factors.end(); tip += 6)
      std::swap_ranges(tip, tip + 3, tip + 3);
    EXPECT_LT(relative_error(factors, intensity_factors(original)), 1e-10);
  }

  TEST_P(Invariance, ChangeOfUnits)
  {
    for (const auto &[length, stress, time] : {std::array{1e-6, 1e11, 1e-9}, {1e5, 1e-7, 40.}})
      {
        const Material scaled(2 * stress, 1.3 * stress,
                              0.9 * stress * internal::square(time / length));
        const Solution other =
          solve(mixed_arcs([unit = length](const Planar z) { return unit * z; }), scaled,
                omega / time, GetParam(), angle);
        EXPECT_LT(relative_error(far_field_values(other),
                                 times(std::sqrt(length), far_field_values(original))),
                  1e-10);
        EXPECT_LT(relative_error(intensity_factors(other),
                                 times(stress / std::sqrt(length), intensity_factors(original))),
                  1e-10);
      }
  }

  INSTANTIATE_TEST_SUITE_P(Waves, Invariance, ::testing::Values(Wave::P, Wave::S, Wave::SH));

  TEST(Identity, ADenseGridMatchesItsPointsOneAtATime)
  {
    std::vector<dealii::Point<2>> grid;
    for (int i = 0; i < 160; ++i)
      for (int j = 0; j < 160; ++j)
        grid.emplace_back(0.1 * i - 3, 0.1 * j - 3);
    for (const auto &[material, frequency, load] :
         {std::tuple(uneven_solid, 2., Load::plane_wave(Wave::S, 1)),
          {lossy, 1., Load::plane_wave(Wave::P, 1)},
          {uneven_solid, 0., Load::remote_stress(dealii::unit_symmetric_tensor<2>())}})
      {
        const Solution solution =
          ScatteringProblem(small_cracks(100), material, frequency, settings(1e-5)).solve(load);
        const auto samples = solution.evaluate(grid);
        for (Index k = 0; k < grid.size(); k += 97)
          {
            const FieldSample alone = solution.evaluate({grid[k]})[0];
            EXPECT_LT((samples[k].displacement - alone.displacement).norm(), 1e-6) << grid[k];
            EXPECT_LT((samples[k].stress - alone.stress).norm(), 1e-6) << grid[k];
          }
      }
  }

  TEST(Identity, ManyLoadsTogetherMatchOneAtATime)
  {
    std::vector<Load> loads;
    loads.reserve(150);
    for (int k = 0; k < 150; ++k)
      loads.push_back(Load::plane_wave(k % 2 == 0 ? Wave::P : Wave::S, 0.1 * k));
    const auto together =
      ScatteringProblem(mixed_arcs(), uneven_solid, omega, settings(1e-11)).solve(loads);
    for (const int k : {0, 77, 149})
      EXPECT_LT(relative_error(intensity_factors(together[k]),
                               intensity_factors(solve(mixed_arcs(), uneven_solid, omega,
                                                       k % 2 == 0 ? Wave::P : Wave::S, 0.1 * k))),
                1e-10);
  }
} // namespace
