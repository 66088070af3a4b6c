// Integrals over the wavenumber, and the fields of forces and elements that are made of them.

#include "boundaries/layered/surface_source.h"
#include "geometry/box.h"
#include "support/solids.h"

#include <gtest/gtest.h>

namespace
{
  using namespace arcwave;
  using namespace arcwave::internal;
  using arcwave::testing::uneven_solid;

  const FreeFaces upper_face{{0, -1}}, both_faces{{0, -1}, {-1, 1}};
  const Material  lossy_solid(2, 1.3, 0.9, 0.5);

  /// In the unbounded solid.
  FieldValue
  direct_field(const Kernel    &kernel,
               const Planar     source,
               const Amplitude &force,
               const Planar     target)
  {
    Sources sources;
    sources.nodes.push_back(source, 1);
    sources.density = {{{force[0]}, {force[1]}}};
    return kernel.radiate(SourceKind::force, sources, target, true);
  }

  FieldValue
  echo_field(const LayeredMedium &solid,
             const Planar         source,
             const Amplitude     &force,
             const Planar         target)
  {
    return SurfaceSource::force(solid, source.imag(), force)
      ->fields({source.real()}, 0, {target}, true, 1e-11)[0];
  }

  /// The integral of `term(mode)` exp(i k x) / (2 pi) over all k, for a source at the given depth
  /// and targets on the face up to `width` from it.
  template <typename Term>
  Complex
  integral(const Medium &medium,
           const double  depth,
           const double  width,
           const double  x,
           const double  accuracy,
           const Term   &term)
  {
    const Separation     separation(upper_face, {{0, -depth}, {0, -depth}}, {{0, 0}, {width, 0}});
    const WavenumberRule rule(
      {medium, upper_face}, separation, separation.last_wavenumber(medium, accuracy),
      [](double /*k*/) { return 1.; }, accuracy);
    Complex sum = 0;
    for (Index j = 0; j < rule.size(); ++j)
      sum += rule.weights[j] * 2. * std::cos(rule.modes[j].k * x) * term(rule.modes[j]);
    return sum;
  }

  TEST(WavenumberRule, GivesSommerfeldsIntegralOfAHankelFunction)
  {
    constexpr double width = 12;
    for (const double omega : {0.01, 2., 20.})
      for (const double accuracy : {1e-4, 1e-10})
        for (const double depth : {0.3, 5.})
          for (const double x : {0., 1., width})
            {
              const Medium  medium(uneven_solid, omega, Polarization::anti_plane);
              const double  phase = medium.wavenumber() * std::hypot(x, depth);
              const Complex hankel(std::cyl_bessel_j(0, phase), std::cyl_neumann(0, phase));
              const Complex found =
                integral(medium, depth, width, x, accuracy, [&](const Mode &mode) {
                  return std::exp(-mode.shear_decay * depth) / (2. * mode.shear_decay);
                });
              EXPECT_LT(std::abs(found / (imaginary_unit / 4. * hankel) - 1.), accuracy)
                << "omega " << omega << ", depth " << depth << ", x " << x;
            }
  }

  TEST(WavenumberRule, GivesPoissonsKernelInStatics)
  {
    constexpr double depth = 0.3, width = 4;
    const Medium     medium(uneven_solid, 0, Polarization::anti_plane);
    for (const double x : {0., 1., width})
      EXPECT_LT(std::abs(integral(medium, depth, width, x, 1e-10,
                                  [&](const Mode &mode) { return std::exp(-mode.k * depth); }) -
                         depth / (pi * (x * x + depth * depth))),
                1e-10);
  }

  TEST(SurfaceSource, OfSHWavesIsTheSumOfItsImages)
  {
    const Amplitude force{{1, 0}};
    for (const Planar source : {Planar(0.2, -0.3), Planar(0.2, -1e-4)})
      for (const Planar target : {Planar(0.21, 0), Planar(-3, -0.8)})
        for (const bool is_plate : {false, true})
          {
            const Kernel kernel(
              Medium(is_plate ? lossy_solid : uneven_solid, 2, Polarization::anti_plane));
            FieldValue images = direct_field(kernel, std::conj(source), force, target);
            for (int n = 1; is_plate && n <= 50; ++n)
              for (const Planar image : {source, std::conj(source)})
                for (const double shift : {2. * n, -2. * n})
                  images += direct_field(kernel, image + Planar(0, shift), force, target);
            const FieldValue found = echo_field(
              {kernel.medium(), is_plate ? both_faces : upper_face}, source, force, target);
            EXPECT_LT(std::abs(found.displacement[0] / images.displacement[0] - 1.), 1e-9);
            for (const Index axis : {0, 1})
              EXPECT_LT(std::abs(found.gradient[0][axis] - images.gradient[0][axis]),
                        1e-9 * norm_of(images.gradient[0].data(), 2));
          }
  }

  std::vector<LayeredMedium>
  solids_in_plane()
  {
    return {{Medium(uneven_solid, 0, Polarization::in_plane), upper_face},
            {Medium(uneven_solid, 3, Polarization::in_plane), upper_face},
            {Medium(Material(2, 1.3, 0.9, 0.05), 3, Polarization::in_plane), both_faces}};
  }

  TEST(SurfaceSource, LeavesTheFacesFreeOfTraction)
  {
    const Amplitude force{{0.6, -0.8}};
    for (const LayeredMedium &solid : solids_in_plane())
      {
        const Kernel kernel(solid.medium);
        for (const Planar source : {Planar(0.2, -0.4), Planar(0.2, -1e-3)})
          for (const FreeFace &face : solid.faces)
            for (const double x : {0.201, -0.5, 6.})
              {
                FieldValue      field  = direct_field(kernel, source, force, {x, face.level});
                const Amplitude direct = field.traction(solid.medium, imaginary_unit);
                field += echo_field(solid, source, force, {x, face.level});
                EXPECT_LT(norm_of(field.traction(solid.medium, imaginary_unit).data(), 2),
                          1e-8 * norm_of(direct.data(), 2))
                  << "omega " << solid.medium.omega << ", source " << source << ", x " << x;
              }
      }
  }

  TEST(SurfaceSource, IsReciprocal)
  {
    const Planar    a(0.2, -0.4), b(-1.5, -0.05);
    const Amplitude f{{0.6, -0.8}}, g{{-0.3, -1.1}};
    for (const LayeredMedium &solid : solids_in_plane())
      {
        const Amplitude u = echo_field(solid, a, f, b).displacement,
                        v = echo_field(solid, b, g, a).displacement;
        EXPECT_LT(std::abs((g[0] * u[0] + g[1] * u[1]) / (f[0] * v[0] + f[1] * v[1]) - 1.), 1e-9);
      }
  }

  TEST(SurfaceSource, OfAnElementHasTheStaticStressUnderAStripLoad)
  {
    constexpr double              width = 0.4;
    const LayeredMedium           solid = solids_in_plane()[0];
    const std::vector<Planar>     points{{0, -0.1}, {0.19, -1e-3}, {0.7, -0.5}, {-3, -0.02}};
    const std::vector<FieldValue> found =
      SurfaceSource::element(solid, width)->fields({0}, 0, points, true, 1e-11);
    for (Index k = 0; k < points.size(); ++k)
      {
        // Flamant's stress, integrated between the angles under which the edges appear.
        const double first    = std::atan2(points[k].real() + width / 2, -points[k].imag()),
                     last     = std::atan2(points[k].real() - width / 2, -points[k].imag()),
                     mean     = -(first - last) / (pi * width),
                     deviator = (std::sin(2 * first) - std::sin(2 * last)) / (2 * pi * width);
        const auto stress     = found[k].stress(solid.medium);
        EXPECT_LT(std::abs(stress[0] - (mean + deviator)), 1e-9);
        EXPECT_LT(std::abs(stress[1] - (mean - deviator)), 1e-9);
      }
  }
} // namespace
