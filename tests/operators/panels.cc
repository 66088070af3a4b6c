// The system matrix of a small map and its preconditioner, against plain blocks.

#include "solver/linear/preconditioner.h"
#include "spaces/transfer.h"
#include "support/maps.h"
#include "support/matrices.h"
#include "support/spaces.h"

#include <gtest/gtest.h>

#include <numeric>

namespace
{
  using namespace arcwave;
  using namespace arcwave::internal;
  using namespace arcwave::testing;

  enum class Arcs
  {
    cracks,
    rigid,
    /// Cracks, some with springs, and separate series of both kinds.
    mixed
  };

  struct Case
  {
    const char *name;
    Medium      medium;
    Arcs        arcs;
    Planar      origin = 0;
  };

  std::ostream &
  operator<<(std::ostream &out, const Case &given)
  {
    return out << given.name;
  }

  std::shared_ptr<const Discretization>
  map_of(const Case &given)
  {
    std::vector<ArcDefinition> arcs;
    for (arcwave::testing::Polyline trace : arcwave::testing::fracture_map(30, 3))
      {
        for (Planar &point : trace)
          point += given.origin;
        arcs.emplace_back(trace, given.arcs == Arcs::rigid ? ArcKind::rigid : ArcKind::crack);
        if (given.arcs == Arcs::mixed && arcs.size() % 5 == 0)
          arcs.back().condition.stiffness = {3, 1};
      }
    for (Index k = 0; k < 4 && given.arcs == Arcs::mixed; ++k)
      arcs.emplace_back(make_segment(Planar(-8, 2. * static_cast<double>(k)),
                                     Planar(-7, 2.2 * static_cast<double>(k))),
                        k % 2 == 0 ? ArcKind::rigid : ArcKind::crack);
    return first_space(domain_of(arcs, given.medium));
  }

  class Patches : public ::testing::TestWithParam<Case>
  {
  protected:
    const std::shared_ptr<const Discretization> space = map_of(GetParam());
    const Matrix                                x     = random_phases(space->size(), 2, 1);
    Monitor                                     monitor;
  };

  TEST_P(Patches, MatchPlainBlocks)
  {
    const Matrix exact = *matrix_of(space, 1e-12, LayerPotentials::Skeletons::none) * x;
    const auto   rough = matrix_of(space, 1e-5), fine = matrix_of(space, 1e-10);
    EXPECT_LT(relative_difference(*rough * x, exact), 10 * 1e-5);
    EXPECT_LT(relative_difference(*fine * x, exact), 10 * 1e-10);
    EXPECT_LT(rough->n_bytes(), fine->n_bytes());
  }

  TEST_P(Patches, KeepTheirDensitiesInFinerBases)
  {
    // Small excesses ask for modes, and large ones for layers or halves.
    Bases bases = space->bases();
    for (auto &basis : bases)
      {
        std::vector<Excess> excesses(basis->members().size());
        for (Index member = 0; member < excesses.size(); ++member)
          excesses[member].factor = std::pow(30., static_cast<double>((member + 1) % 4));
        basis = basis->refined(excesses);
      }
    const Domain        &domain = space->domain();
    const Discretization finer({space, &domain}, bases);
    ASSERT_GT(finer.n_elements(), space->n_elements());

    const Matrix               y      = transfer(*space, x, finer);
    const std::vector<Complex> before = space->unscaled(&x(0, 1)), after = finer.unscaled(&y(0, 1));
    for (Index e = 0; e < space->n_elements(); ++e)
      if (const Element &element = space->element(e);
          element.substitution().tips != Substitution::Tips::one)
        {
          const Index   arc      = element.placement().arc;
          const double  t        = element.arc_parameter(0.1);
          const Complex expected = space->density(arc, t, before.data())[0];
          EXPECT_LT(std::abs(finer.density(arc, t, after.data())[0] - expected),
                    1e-6 * (1 + std::abs(expected)))
            << e;
        }
  }

  TEST_P(Patches, TheInverseGainsWithItsThresholdAndIsSymmetric)
  {
    ASSERT_FALSE(space->domain().sealed.all().empty());
    const auto   matrix = matrix_of(space, 1e-10);
    const Matrix load   = *matrix * x;
    for (const double threshold : {1e-2, 1e-4})
      {
        const auto   inverse  = std::make_shared<const Preconditioner>(*matrix, threshold, monitor);
        const Matrix response = *inverse * x;
        EXPECT_LT(relative_difference(*matrix * (*inverse * load), load), 10 * threshold);
        const Matrix pairs = product(x, Op::transpose, response);
        EXPECT_LT(relative_difference(transposed(pairs), pairs), 1e-8);
      }
  }

  class PatchesWithSprings : public Patches
  {};

  TEST_P(PatchesWithSprings, AnotherFaceLawKeepsTheBlocksAndTheFactorsAwayFromIt)
  {
    const Domain          &domain     = space->domain();
    std::vector<Condition> conditions = domain.conditions;
    const auto             spring     = std::find_if(conditions.begin(), conditions.end(),
                                                     [](const Condition &one) { return !one.stiffness.is_zero(); });
    ASSERT_NE(spring, conditions.end());
    spring->stiffness  = {300. * domain.medium().mu, 100. * domain.medium().mu};
    const auto stiffer = first_space(std::make_shared<const Domain>(
      domain.geometry, domain.shared_kernel, conditions, domain.free_of_net_force));

    const auto   matrix  = matrix_of(space, 1e-10);
    const auto   updated = matrix_of(stiffer, 1e-10, LayerPotentials::Skeletons::all, matrix);
    const Matrix load    = *matrix_of(stiffer, 1e-10) * x;
    EXPECT_LT(relative_difference(*updated * x, load), 1e-9);
    EXPECT_GT(relative_difference(*matrix * x, load), 1e-3);

    const auto &before = matrix->layer_potentials().near_field().couplings(),
               &after  = updated->layer_potentials().near_field().couplings();
    ASSERT_EQ(before.size(), after.size());
    EXPECT_GT(
      std::inner_product(before.begin(), before.end(), after.begin(), Index(0), std::plus<>(),
                         [](const auto &a, const auto &b) { return a.block == b.block ? 1 : 0; }),
      before.size() / 2);

    const Preconditioner inverse(*updated, 1e-4, monitor,
                                 std::make_shared<const Preconditioner>(*matrix, 1e-4, monitor));
    EXPECT_LT(inverse.factorization().n_renewed_clusters(),
              updated->layer_potentials().partition()->tree.size());
    EXPECT_LT(relative_difference(*updated * (inverse * load), load), 10 * 1e-4);
  }

  const Material solid(2, 1, 1);
  const Medium   statics(solid, 0, Polarization::in_plane, 1000);

  INSTANTIATE_TEST_SUITE_P(
    Physics,
    Patches,
    ::testing::Values(Case{"Statics", statics, Arcs::cracks},
                      Case{"MapCoordinates", statics, Arcs::cracks, {5e5, 7e6}},
                      Case{"RigidStatics", statics, Arcs::rigid},
                      Case{"MixedStatics", statics, Arcs::mixed},
                      Case{"Waves", Medium(solid, 3, Polarization::in_plane), Arcs::mixed},
                      Case{"SteelInLossyShear",
                           Medium(Material(1e11, 8e10, 7850, 0.1), 1e4, Polarization::anti_plane),
                           Arcs::mixed}),
    [](const auto &parameter) { return parameter.param.name; });
  INSTANTIATE_TEST_SUITE_P(Physics,
                           PatchesWithSprings,
                           ::testing::Values(Case{"Statics", statics, Arcs::mixed},
                                             Case{"Waves", Medium(solid, 3, Polarization::in_plane),
                                                  Arcs::mixed}),
                           [](const auto &parameter) { return parameter.param.name; });
} // namespace
