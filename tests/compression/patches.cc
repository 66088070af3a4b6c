// Blocks of patches and their nested inverse, against dense blocks of whole networks.

#include "compression/system_matrix.h"
#include "spaces/first_bases.h"
#include "support/maps.h"
#include "support/matrices.h"

#include <gtest/gtest.h>

namespace
{
  using namespace arcwave;
  using namespace arcwave::internal;
  using arcwave::testing::relative_difference;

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
          arcs.back().stiffness = {3, 1};
      }
    for (Index k = 0; k < 4 && given.arcs == Arcs::mixed; ++k)
      arcs.emplace_back(make_segment(Planar(-8, 2. * static_cast<double>(k)),
                                     Planar(-7, 2.2 * static_cast<double>(k))),
                        k % 2 == 0 ? ArcKind::rigid : ArcKind::crack);
    const auto domain =
      std::make_shared<const Domain>(arcs, given.medium, given.medium.is_static(), true);
    return std::make_shared<const Discretization>(domain, first_bases(*domain, 1e-3));
  }

  class Patches : public ::testing::TestWithParam<Case>
  {
  protected:
    std::shared_ptr<const SystemMatrix>
    assemble(const double accuracy, const double most_dense_unknowns)
    {
      return SystemMatrix::assemble(space, {accuracy, false, false, most_dense_unknowns}, {},
                                    monitor, nullptr);
    }

    const std::shared_ptr<const Discretization> space = map_of(GetParam());
    const Matrix                                x     = random_phases(space->size(), 2, 1);
    Monitor                                     monitor;
  };

  TEST_P(Patches, MatchTheBlocksOfNetworks)
  {
    const Matrix exact = *assemble(1e-12, infinity) * x;
    const auto   rough = assemble(1e-5, 0), fine = assemble(1e-10, 0);
    EXPECT_LT(relative_difference(*rough * x, exact), 10 * 1e-5);
    EXPECT_LT(relative_difference(*fine * x, exact), 10 * 1e-10);
    EXPECT_LT(rough->n_bytes(), fine->n_bytes());
  }

  TEST_P(Patches, TheInverseGainsWithItsThresholdAndIsSymmetric)
  {
    ASSERT_FALSE(space->domain().sealed.all().empty());
    const auto   matrix = assemble(1e-10, 0);
    const Matrix load   = *matrix * x;
    for (const double threshold : {1e-2, 1e-4})
      {
        const auto   inverse  = matrix->preconditioner(threshold, monitor, nullptr, false);
        const Matrix response = *inverse * x;
        EXPECT_LT(relative_difference(*matrix * (*inverse * load), load), 10 * threshold);
        const Matrix pairs = product(x, Op::transpose, response);
        EXPECT_LT(relative_difference(transposed(pairs), pairs), 1e-8);
      }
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
} // namespace
