// The modes of a free face and their reflections, against the equations and closed forms.

#include "boundaries/layered/layered_medium.h"
#include "support/solids.h"

#include <gtest/gtest.h>

namespace
{
  using namespace arcwave;
  using namespace arcwave::internal;
  using arcwave::testing::uneven_solid;

  const FreeFaces plate_faces{{0.5, -1}, {-0.5, 1}};
  const Amplitude amplitude{{{0.7, -0.2}, {-0.4, 0.9}}};

  struct ModeCase
  {
    Medium   medium;
    Mode     mode;
    FreeFace face;
    double   sign;

    FieldValue
    at(const Planar point) const
    {
      return mode.field(medium, face, sign, amplitude)
        .at(mode.profile(face.depth(point)),
            std::exp(sign * imaginary_unit * mode.k * point.real()));
    }

    /// Takes a vector from the frame of the face to the axes, or back.
    Amplitude
    mirrored(const Amplitude &vector) const
    {
      return {{vector[0], -face.inward * vector[1]}};
    }
  };

  /// Waves that travel and that fade, in statics, near it, and with loss.
  template <typename Check>
  void
  for_each_mode(const Check &check)
  {
    for (const Polarization polarization : {Polarization::in_plane, Polarization::anti_plane})
      for (const Medium &medium :
           {Medium(uneven_solid, 0, polarization), Medium(uneven_solid, 1e-7, polarization),
            Medium(uneven_solid, 2, polarization),
            Medium(Material(2, 1.3, 0.9, 0.2), 2, polarization)})
        for (const Complex k : {Complex(0.3), Complex(1.2), Complex(1.7, -0.2), Complex(6)})
          for (const FreeFace &face : plate_faces)
            for (const double sign : signs)
              {
                SCOPED_TRACE(::testing::Message()
                             << medium.n_components() << " components, omega " << medium.omega
                             << ", k " << sign * k << ", face " << face.level);
                check(ModeCase{medium, Mode(medium, k), face, sign});
              }
  }

  TEST(Mode, ObeysTheEquationsOfMotion)
  {
    for_each_mode([](const ModeCase &one) {
      const Planar point(0.3, 0.6 * one.face.level);
      const auto   derivative = [&](const Index axis, const auto &quantity) {
        const Planar step = axis == 0 ? Planar(1e-5, 0) : Planar(0, 1e-5);
        return (quantity(one.at(point + step)) - quantity(one.at(point - step))) / 2e-5;
      };
      const FieldValue value = one.at(point);
      for (Index a = 0; a < one.medium.n_components(); ++a)
        {
          Complex force = one.medium.inertia * value.displacement[a];
          for (const Index axis : {0, 1})
            {
              EXPECT_LT(
                std::abs(value.gradient[a][axis] -
                         derivative(axis, [&](const FieldValue &u) { return u.displacement[a]; })),
                1e-7);
              force += derivative(axis, [&](const FieldValue &u) {
                return u.traction(one.medium, axis == 0 ? 1 : imaginary_unit)[a];
              });
            }
          EXPECT_LT(std::abs(force), 1e-6);
        }
      if (one.medium.n_components() == 2)
        {
          EXPECT_LT(std::abs(value.pressure -
                             one.medium.lambda * (value.gradient[0][0] + value.gradient[1][1])),
                    1e-12);
        }
    });
  }

  TEST(Mode, HasItsAmplitudeImpedanceAndCrossing)
  {
    for_each_mode([](const ModeCase &one) {
      const FieldValue on_face = one.at({0, one.face.level}), across = one.at({0, -one.face.level});
      const Amplitude  traction = one.mirrored(on_face.traction(one.medium, {0, -one.face.inward})),
                      by_impedance = one.mode.impedance(one.medium).towards(one.sign)(amplitude),
                      by_crossing =
                        one.mirrored(one.mode.crossing(one.medium, 1).towards(one.sign)(amplitude));
      for (Index a = 0; a < one.medium.n_components(); ++a)
        {
          EXPECT_LT(std::abs(one.mirrored(on_face.displacement)[a] - amplitude[a]), 1e-14);
          EXPECT_LT(std::abs(traction[a] - by_impedance[a]), 1e-12);
          // The y of the other face points the other way.
          EXPECT_LT(std::abs(across.displacement[a] - (a == 0 ? 1. : -1.) * by_crossing[a]), 1e-13);
        }
    });
  }

  TEST(Reflection, HasTheStaticComplianceOfAHalfPlaneAtAnySmallFrequency)
  {
    constexpr double nu = 0.3, mu = 1 / (2 * (1 + nu)), k = 1.7;
    for (const double omega : {0., 1e-20, 1e-8})
      {
        const Medium medium(Material::from_young_modulus(1, nu, 1), omega, Polarization::in_plane);
        const AmplitudeMap compliance =
          LayeredMedium(medium, {{0, -1}}).reflection(Mode(medium, k)).compliance;
        EXPECT_LT(std::abs(compliance.xx - (1 - nu) / (mu * k)), 1e-14);
        EXPECT_LT(std::abs(compliance.yy - (1 - nu) / (mu * k)), 1e-14);
        EXPECT_NEAR(std::abs(compliance.xy), (1 - 2 * nu) / (2 * mu * k), 1e-14);
      }
  }

  TEST(Reflection, HasRayleighsPoleWithItsResidue)
  {
    // With lambda = mu, the squared speed of Rayleigh waves is 2 - 2 / sqrt(3) of that of S waves.
    const Medium        medium(Material(1.3, 1.3, 0.9), 2, Polarization::in_plane);
    const LayeredMedium half_plane(medium, {{0, -1}});
    const Complex       pole = medium.shear_wavenumber / std::sqrt(2 - 2 / std::sqrt(3.));
    EXPECT_LT(std::abs(medium.rayleigh_wavenumber() - pole), 1e-13);
    EXPECT_GT(half_plane.guided_limit(), pole.real());

    constexpr int n       = 32;
    Complex       residue = 0;
    for (int j = 0; j < n; ++j)
      {
        const Complex offset = std::polar(0.02, 2 * pi * j / n);
        residue +=
          half_plane.reflection(Mode(medium, pole + offset)).compliance.yy * offset / double(n);
      }
    EXPECT_LT(std::abs(half_plane.rayleigh_residue() / residue - 1.), 1e-11);
  }

  TEST(Reflection, SumsTheEchoesOfSHWavesInAPlate)
  {
    const Medium        medium(Material(2, 1.3, 0.9, 0.05), 2, Polarization::anti_plane);
    const LayeredMedium plate(medium, plate_faces);
    for (const double k : {0.1, 1.6, 4.})
      {
        const Reflection found = plate.reflection(Mode(medium, k));
        const Complex    once  = std::exp(-std::sqrt(k * k - medium.inertia / medium.mu));
        EXPECT_LT(std::abs(found.same_face.xx - 1. / (1. - once * once)), 1e-13);
        EXPECT_LT(std::abs(found.other_face.xx - once / (1. - once * once)), 1e-13);
      }
  }

  TEST(Reflection, ResonatesAtTheLameModesOfAPlate)
  {
    // These Lamb waves are S waves at 45 degrees, of which n half waves span the thickness.
    for (const double n : {1., 2., 3.})
      {
        const Medium        medium(Material(2, 1, 1, 1e-9), std::sqrt(2.) * n * pi,
                                   Polarization::in_plane);
        const LayeredMedium plate(medium, plate_faces);
        EXPECT_GT(plate.reflection(Mode(medium, n * pi)).same_face.size(), 1e7);
        EXPECT_LT(plate.reflection(Mode(medium, n * pi + 0.1)).same_face.size(), 1e2);
      }
  }
} // namespace
