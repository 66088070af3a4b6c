#include "kernels/kernel.h"
#include "plain_kernel.h"

#include <gtest/gtest.h>
#include <hwy/targets.h>

#include <set>

namespace
{
  using namespace arcwave;
  using namespace arcwave::internal;
  using arcwave::testing::PlainKernel;

  constexpr std::array<SourceKind, 2> kinds{{SourceKind::force, SourceKind::opening}};
  const Planar                        target_normal(0.8, -1.1);

  /// Runs a check with each instruction set that both the library and the processor have.
  template <typename Check>
  void
  for_each_instruction_set(const Check &check)
  {
    const auto supported = hwy::SupportedAndGeneratedTargets();
    for (const auto target : supported)
      {
        hwy::SetSupportedTargetsForTest(target);
        SCOPED_TRACE(instruction_set());
        check();
      }
    hwy::SetSupportedTargetsForTest(0);
  }

  /// Sources at the given distances from the origin, in ever new directions.
  Nodes
  sources_at(const std::vector<double> &distances)
  {
    Nodes nodes;
    for (const double r : distances)
      {
        const auto j = static_cast<double>(nodes.size());
        nodes.push_back(std::polar(r, 2.4 * j + 0.3), std::polar(1.3, 1.7 * j));
      }
    return nodes;
  }

  /// Holds a kernel against the twin of `plain`, which is its own medium unless that is static.
  void
  expect_twin(const Kernel &kernel, const Medium &plain, const std::vector<double> &distances)
  {
    const Index c       = kernel.n_components();
    const Index n       = distances.size();
    const Nodes sources = sources_at(distances);
    Nodes       target;
    target.push_back(0, target_normal);
    std::vector<PlainKernel> twins;
    for (Index j = 0; j < n; ++j)
      twins.emplace_back(plain, -sources.point(j));

    for (const SourceKind to : kinds)
      for (const SourceKind from : kinds)
        {
          // The static displacement of a force is fixed only up to a constant.
          if (kernel.medium().is_static() && to == SourceKind::force && from == SourceKind::force)
            continue;
          std::vector<Complex> expected(c * c * n);
          std::vector<double>  sizes(n);
          for (Index k = 0; k < expected.size(); ++k)
            {
              const Index j = k % n;
              expected[k] =
                twins[j].interact(to, target_normal, k / n / c, from, sources.normal(j), k / n % c);
              sizes[j] =
                std::max({sizes[j], std::abs(expected[k]),
                          std::abs(twins[j].interact(to, sources.point(j) / distances[j], 0, from,
                                                     sources.point(j) / distances[j], 0))});
            }
          for_each_instruction_set([&] {
            const Complex        guard(-7, 7);
            std::vector<Complex> found(expected.size() + 1, guard);
            kernel.interact(to, target, 0, from, sources, found.data());
            EXPECT_EQ(found.back(), guard);
            // Rounding of the distance shows in the phase.
            for (Index k = 0; k < expected.size(); ++k)
              ASSERT_LT(std::abs(found[k] - expected[k]) / sizes[k % n],
                        5e-14 + 2e-15 * plain.wavenumber() * distances[k % n])
                << "kinds " << static_cast<int>(to) << static_cast<int>(from) << ", k r "
                << plain.wavenumber() * distances[k % n];
          });
        }
  }

  /// Both sides of the ends of the table's chapters, and the arguments at which the cylinder
  /// functions change their method.
  std::vector<double>
  branch_points(const Kernel &kernel, const double largest_phase)
  {
    std::vector<double> distances;
    for (const double u : {0x1p-30, 0x1p-9, 0.25, 0.5, 1., 1.0625, 2., 3., 17., 200.})
      for (const double side : {1 - 1e-15, 1., 1 + 1e-15})
        distances.push_back(u * side / kernel.table(RadialSet::potentials).scale());
    for (double z = 0.1; z < 70; z *= 1.3)
      distances.push_back(z / kernel.medium().wavenumber());
    distances.erase(std::remove_if(distances.begin(), distances.end(),
                                   [&](const double r) {
                                     return r * kernel.medium().wavenumber() > largest_phase;
                                   }),
                    distances.end());
    return distances;
  }

  class Twin : public ::testing::TestWithParam<Polarization>
  {};

  TEST_P(Twin, AgreesAtEveryBranchPoint)
  {
    const Kernel kernel(Medium(Material(2, 1.3, 0.9), 7, GetParam()));
    expect_twin(kernel, kernel.medium(), branch_points(kernel, infinity));
  }

  TEST_P(Twin, AgreesWhateverKernelsCameBefore)
  {
    for (const auto &[material, omega] : {std::pair(Material(2, 1.3, 0.9), 7.),
                                          {Material(2, 1.3, 400), 1e-3},
                                          {Material(2.5, 1.3, 0.9), 7},
                                          {Material(2.5, 1.3, 0.9, 0.2), 7},
                                          {Material(2.5, 1.3, 0.9, 0.2), 2e5}})
      {
        const Kernel kernel(Medium(material, omega, GetParam()));
        expect_twin(kernel, kernel.medium(), branch_points(kernel, 60));
      }
  }

  TEST_P(Twin, AgreesAtAwkwardLengths)
  {
    const Kernel kernel(Medium(Material::from_wave_speeds(5900, 3200, 7850), 3e7, GetParam()));
    for (const int n : {0, 1, 13, 67})
      {
        std::vector<double> distances(n);
        for (int j = 0; j < n; ++j)
          distances[j] = 1e-5 * (1 + 37 * j % 41);
        expect_twin(kernel, kernel.medium(), distances);
      }
  }

  TEST_P(Twin, AgreesWithLoss)
  {
    const Kernel kernel(Medium(Material(2, 1, 1, 0.3), 3, GetParam()));
    expect_twin(kernel, kernel.medium(), branch_points(kernel, 60));
  }

  TEST_P(Twin, AgreesForExtremeMaterialsAndBeyondTheTable)
  {
    for (const double poisson_ratio : {-0.9, 0.4999})
      {
        const Kernel kernel(
          Medium(Material::from_young_modulus(1, poisson_ratio, 1), 1, GetParam()));
        expect_twin(kernel, kernel.medium(), {1e-6, 0.01, 0.7, 5, 90, 1e5});
      }
  }

  TEST_P(Twin, StaticKernelIsTheLimitOfLowFrequencies)
  {
    const Material solid(2, 1.3, 0.9);
    expect_twin(Kernel(Medium(solid, 0, GetParam(), 100)), Medium(solid, 1e-11, GetParam()),
                {1e-4, 0.3, 1, 2, 50});
  }

  TEST_P(Twin, RadiatesTheFieldOfPointForces)
  {
    const Kernel kernel(Medium(Material(2, 1.3, 0.9), 7, GetParam()));
    const Index  c = kernel.n_components();
    Sources      sources{sources_at({0.01, 0.3, 2, 5, 11}), {}, {}};
    FieldValue   expected{};
    for (Index j = 0; j < sources.nodes.size(); ++j)
      {
        const PlainKernel twin(kernel.medium(), -sources.nodes.point(j));
        for (Index b = 0; b < c; ++b)
          {
            const Complex force = std::polar(1., static_cast<double>(3 * j + b));
            sources.density[b].push_back(force);
            for (Index a = 0; a < c; ++a)
              {
                expected.displacement[a] +=
                  force * twin.interact(SourceKind::force, 0, a, SourceKind::force, 0, b);
                for (Index q = 0; q < 2; ++q)
                  expected.gradient[a][q] += force * twin.gradient(SourceKind::force, 0, b, a, q);
              }
          }
      }
    for_each_instruction_set([&] {
      const FieldValue found = kernel.radiate(SourceKind::force, sources, 0, true);
      for (Index a = 0; a < c; ++a)
        {
          EXPECT_LT(std::abs(found.displacement[a] - expected.displacement[a]), 1e-14);
          for (Index q = 0; q < 2; ++q)
            EXPECT_LT(std::abs(found.gradient[a][q] - expected.gradient[a][q]), 1e-13);
        }
    });
  }

  INSTANTIATE_TEST_SUITE_P(Both,
                           Twin,
                           ::testing::Values(Polarization::in_plane, Polarization::anti_plane),
                           [](const auto &parameter) {
                             return parameter.index == 0 ? "PS" : "SH";
                           });

  TEST(PlaneWave, PhasesAgreeWithTheStandardLibrary)
  {
    const Nodes  nodes = sources_at({1e-9, 0.1, 1, 2, 3, 10, 50, 100, 300, 500, 700, 900, 999});
    const Planar wavevector(3, -4);
    std::set<std::string> names;
    for_each_instruction_set([&] {
      names.insert(instruction_set());
      std::vector<Complex> phases(nodes.size());
      plane_wave_phases(wavevector, nodes, phases.data());
      for (Index j = 0; j < nodes.size(); ++j)
        EXPECT_LT(std::abs(phases[j] - std::polar(1., dot(wavevector, nodes.point(j)))),
                  2e-15 * (1 + std::abs(nodes.point(j))));
    });
    EXPECT_GT(names.size(), 1) << "the instruction set was never switched";
  }
} // namespace
