// What any density must radiate, in either basis and with no solve.

#include "operators/fields/potential.h"

#include "operators/fields/far_field.h"
#include "spaces/first_bases.h"
#include "support/arcs.h"
#include "support/matrices.h"

#include <gtest/gtest.h>

namespace
{
  using namespace arcwave;
  using namespace arcwave::internal;
  using arcwave::testing::relative_difference;

  constexpr double accuracy = 1e-11;

  const Material solid(2, 1.3, 0.9);

  /// A curved arc and a kinked one of each kind, with random densities.
  class Radiation : public ::testing::TestWithParam<Medium>
  {
  protected:
    static std::vector<ArcDefinition>
    arcs()
    {
      std::vector<ArcDefinition> result;
      for (const auto &[kind, at] :
           {std::pair(ArcKind::crack, Planar(0, -1)), std::pair(ArcKind::rigid, Planar(0, 1))})
        {
          result.emplace_back(
            std::make_shared<const Curve>(at - 1., Series{0, 0.6, Planar(0, 0.1)}, epsilon), kind);
          result.emplace_back(std::vector<Planar>{at + 0.3, at + 1., at + Planar(1.5, 0.4)}, kind);
        }
      return result;
    }

    const Medium                       &medium = GetParam();
    const std::shared_ptr<const Domain> domain =
      std::make_shared<const Domain>(std::make_shared<const Geometry>(arcs()), medium, false);
    const Discretization space{domain, fixed_bases(*domain, {6, 4, 6, 4})};
    const Matrix         coefficients = random_phases(space.size(), 1, 1);
    const Potential      potential{space, coefficients.data(), accuracy};
  };

  TEST_P(Radiation, JumpsByTheOpeningOrByTheForce)
  {
    for (Index arc = 0; arc < domain->arcs.size(); ++arc)
      for (const double t : {-0.83, -0.31, 0.57})
        {
          const ArcDefinition &own    = domain->arcs[arc];
          const Planar         normal = normal_of(own.velocity(t)) / magnitude(own.velocity(t));
          const auto           sides =
            potential.evaluate({own.point(t) + 1e-8 * normal, own.point(t) - 1e-8 * normal}, true);
          const auto density = space.density(arc, t, coefficients.data());
          for (Index a = 0; a < medium.n_components(); ++a)
            {
              const Complex opening = sides[0].displacement[a] - sides[1].displacement[a];
              const Complex force =
                sides[1].traction(medium, normal)[a] - sides[0].traction(medium, normal)[a];
              const bool   crack = own.condition.kind() == ArcKind::crack;
              const double limit = 1e-4 * norm_of(density.data(), 2);
              EXPECT_LT(std::abs(opening - (crack ? density[a] : 0)), limit) << arc << ' ' << t;
              EXPECT_LT(std::abs(force - (crack ? 0 : density[a])), 10 * limit) << arc << ' ' << t;
            }
        }
  }

  TEST_P(Radiation, HasTheGradientOfItsDisplacement)
  {
    constexpr double step = 1e-5;
    for (const Planar point : {Planar(0.1, 0.2), Planar(0.6, -0.97), Planar(-3, 4)})
      for (const Index q : {0, 1})
        {
          const Planar offset = q == 0 ? step : step * imaginary_unit;
          const auto   values = potential.evaluate({point, point + offset, point - offset}, true);
          for (Index a = 0; a < medium.n_components(); ++a)
            EXPECT_LT(
              std::abs((values[1].displacement[a] - values[2].displacement[a]) / (2 * step) -
                       values[0].gradient[a][q]),
              1e-6 * norm_of(values[0].gradient[a].data(), 2))
              << point;
        }
  }

  TEST_P(Radiation, IsTheSameOnADenseGridAsPointByPoint)
  {
    arcwave::testing::Random random(1);
    std::vector<Planar>      points(40000);
    for (Planar &point : points)
      point = {random.uniform(-2, 2), random.uniform(-2, 2)};
    const std::vector<FieldValue> together = potential.evaluate(points, false);

    Matrix found(200, 1), expected(200, 1);
    for (Index k = 0; k < found.n_rows(); ++k)
      {
        found(k, 0)    = together[k].displacement[0];
        expected(k, 0) = potential.evaluate({points[k]}, false)[0].displacement[0];
      }
    EXPECT_LT(relative_difference(found, expected), 100 * accuracy);
  }

  const Medium in_plane(solid, 3, Polarization::in_plane),
    anti_plane(solid, 3, Polarization::anti_plane);

  INSTANTIATE_TEST_SUITE_P(
    Media,
    Radiation,
    ::testing::Values(in_plane,
                      anti_plane,
                      Medium(solid, 0, Polarization::in_plane),
                      Medium(Material(2, 1.3, 0.9, 0.1), 3, Polarization::in_plane)));

  class LosslessRadiation : public Radiation
  {};

  TEST_P(LosslessRadiation, TendsToItsFarField)
  {
    constexpr double          radius = 1e7;
    const std::vector<double> angles{0.3, 2, 4.4};
    const FarFields           far = far_fields(space, coefficients, angles, accuracy);
    for (Index k = 0; k < angles.size(); ++k)
      {
        const Planar radial = std::polar(1., angles[k]);
        const auto   u      = potential.evaluate({radius * radial}, false)[0].displacement;
        const auto   along  = [&](const Planar direction, const Complex wavenumber) {
          return (u[0] * direction.real() + u[1] * direction.imag()) * std::sqrt(radius) *
                 std::exp(-imaginary_unit * wavenumber * radius);
        };
        const bool   is_planar = medium.n_components() == 2;
        const double limit     = 1e-5 * largest_magnitude(far.shear);
        EXPECT_LT(
          std::abs(along(is_planar ? radial : 0, medium.pressure_wavenumber) - far.pressure(k, 0)),
          limit);
        EXPECT_LT(std::abs(along(is_planar ? imaginary_unit * radial : 1, medium.shear_wavenumber) -
                           far.shear(k, 0)),
                  limit);
      }
  }

  INSTANTIATE_TEST_SUITE_P(Media, LosslessRadiation, ::testing::Values(in_plane, anti_plane));
} // namespace
