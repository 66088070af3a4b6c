// What must hold on any network, tried on random ones.

#include <arcwave/fracture.h>

#include "networks/random_network.h"

#include <gtest/gtest.h>

#include <iostream>

namespace arcwave::testing
{
  namespace
  {
    constexpr double tolerance = 1e-6;

    class RandomNetworkProperty : public ::testing::Test
    {
    protected:
      void
      expect_small(const double error, const std::string &what, const Index seed)
      {
        EXPECT_LE(error, 10 * tolerance) << what << ", seed " << seed;
        largest = std::max(largest, error);
      }

      void
      TearDown() override
      {
        EXPECT_GT(largest, 0) << "no draw was checked";
        std::cout << "at most " << largest / tolerance << " times the tolerance\n";
      }

    private:
      double largest = 0;
    };

    TEST_F(RandomNetworkProperty, TheDescriptionChangesNothing)
    {
      const std::map<std::string, Description> descriptions{
        {"rotated", {2.1, false, false, false}},
        {"reversed", {0, true, false, false}},
        {"reordered", {0, false, true, false}},
        {"needless vertex", {0, false, false, true}}};
      for (const Index seed : seeds(8))
        {
          const RandomNetwork network(seed);
          const auto          results = [&](const Description &description) {
            return network.quantities(
                       network.problem(tolerance, description).solve(network.load(description)),
                       description);
          };
          const Quantities expected = results({});
          for (const auto &[change, description] : descriptions)
            for (const auto &[name, values] : results(description))
              {
                ASSERT_EQ(values.size(), expected.at(name).size()) << change << ", seed " << seed;
                expect_small(relative_error(values, expected.at(name)),
                             std::string(name).append(", ").append(change), seed);
              }
        }
    }

    /// The scattered displacement along a force at each of two points that the same force causes
    /// at the other. Each has its own problem, since one matrix would be symmetric anyway.
    double
    reciprocity_of_forces(const RandomNetwork &network)
    {
      const bool                 in_plane = network.polarization == Polarization::in_plane;
      const dealii::Tensor<1, 3> along(in_plane ? dealii::Point<3>(0.6, 0.8, 0) :
                                                  dealii::Point<3>(0, 0, 1));
      const std::array<dealii::Point<2>, 2> points{
        {as_point(network.probes[1]), as_point(network.distant_points[0])}};
      std::array<Complex, 2> responses;
      double                 size = 0;
      for (const Index k : {0, 1})
        {
          const Load force = in_plane ? Load::point_force(points[k], as_point({0.6, 0.8})) :
                                        Load::anti_plane_force(points[k], 1);
          const auto u     = network.problem(tolerance, {0, k == 1, k == 1, k == 1})
                           .solve(force)
                           .displacements({points[1 - k]}, FieldPart::scattered)[0];
          responses[k] = u * along;
          size         = std::max(size, u.norm());
        }
      return std::abs(responses[0] - responses[1]) / size;
    }

    /// Betti's theorem: the compliance from one problem is the transpose of that from another.
    double
    reciprocity_of_stresses(const RandomNetwork &network)
    {
      ScatteringProblem first  = network.problem(tolerance),
                        second = network.problem(tolerance, {0, true, true, true});
      const auto a             = effective_compliance(first, 1).of_cracks,
                 b             = effective_compliance(second, 1).of_cracks;
      const auto tension       = dealii::SymmetricTensor<2, 2>({1, 0.3, 0}),
                 shear         = dealii::SymmetricTensor<2, 2>({0, -0.5, 1});
      return std::abs(tension * (a * shear) - shear * (b * tension)) / a.norm();
    }

    TEST_F(RandomNetworkProperty, ReciprocityHolds)
    {
      for (const Index seed : seeds(8))
        if (const RandomNetwork network(seed); network.omega > 0)
          expect_small(reciprocity_of_forces(network), "forces", seed);
        else if (network.kind == ArcKind::crack && network.polarization == Polarization::in_plane)
          expect_small(reciprocity_of_stresses(network), "stresses", seed);
    }

    TEST_F(RandomNetworkProperty, EnergyIsBalanced)
    {
      for (const Index seed : seeds(8))
        if (const RandomNetwork network(seed); network.is_lossless_wave())
          {
            const Wave wave = network.polarization == Polarization::in_plane ? Wave::P : Wave::SH;
            const Solution solution = network.problem(tolerance).solve(Load::plane_wave(wave, 1));
            // The extinction is a part of the forward amplitude, and in long waves a small one.
            const CrossSections sections = solution.cross_sections();
            const FarField      forward  = solution.far_field({1})[0];
            const double        k =
              std::abs(wave == Wave::P ? network.material.pressure_wavenumber(network.omega) :
                                         network.material.shear_wavenumber(network.omega));
            expect_small(std::abs(sections.pressure + sections.shear - sections.extinction) /
                           (std::sqrt(8 * pi / k) * std::abs(forward.P + forward.SH)),
                         "energy", seed);
          }
    }

    TEST_F(RandomNetworkProperty, SurfaceIsFreeAndReciprocalAndBalancesEnergy)
    {
      for (const Index seed : seeds(6))
        {
          const RandomNetwork network(seed, true);
          const Solution      solution = network.problem(tolerance).solve(network.load());
          double              stress   = 0;
          for (const Planar probe : network.probes)
            stress = std::max(stress, solution.evaluate({as_point(probe)})[0].von_mises_stress());
          const FieldSample on_surface = solution.evaluate({as_point(network.probes.back())})[0];
          for (unsigned int axis = 0; axis < 3; ++axis)
            expect_small(std::abs(on_surface.stress[axis][1]) / stress, "traction", seed);
          if (network.omega > 0)
            expect_small(reciprocity_of_forces(network), "reciprocity", seed);
          if (network.is_lossless_wave())
            {
              // The extinction is a part of the work of the load, and in long waves a small one.
              const double phase = std::abs(network.material.shear_wavenumber(network.omega)) *
                                   solution.arcs()[0].length();
              expect_small(solution.energy_balance().imbalance * std::min(phase * phase, 1.),
                           "energy", seed);
            }
        }
    }
  } // namespace
} // namespace arcwave::testing
