#include "base/dense/blas.h"
#include "compression/network_preconditioner.h"
#include "spaces/first_bases.h"
#include "support/arcs.h"
#include "support/matrices.h"

#include <gtest/gtest.h>

namespace
{
  using namespace arcwave;
  using namespace arcwave::internal;
  using arcwave::testing::relative_difference;

  std::shared_ptr<const Discretization>
  field_of(const Index n_arcs, const Medium &medium, const bool mixed, const Index n_modes)
  {
    std::vector<ArcDefinition> arcs;
    for (const auto &[begin, end] : arcwave::testing::crack_field(n_arcs))
      {
        const Planar half = 0.5 * (end - begin);
        arcs.push_back({std::make_shared<const Curve>(begin, Series{half, half}, epsilon),
                        mixed && arcs.size() % 3 == 0 ? ArcKind::rigid : ArcKind::crack});
      }
    const auto domain = std::make_shared<const Domain>(arcs, medium, medium.is_static());
    return std::make_shared<const Discretization>(
      domain, fixed_bases(*domain, std::vector<Index>(n_arcs, n_modes)));
  }

  const Material solid(2, 1, 1);

  class Hierarchy : public ::testing::TestWithParam<Medium>
  {};

  TEST_P(Hierarchy, MatchesPairwiseBlocks)
  {
    const auto   space = field_of(250, GetParam(), true, 8);
    Monitor      monitor;
    const Matrix x     = random_phases(space->size(), 3, 1);
    const Matrix exact = NetworkMatrix(space, {1e-13, false, false}, {}, monitor) * x;
    for (const double accuracy : {1e-5, 1e-11})
      {
        const NetworkMatrix matrix(space, {accuracy, true, false}, {}, monitor);
        EXPECT_LT(matrix.distant().close_pairs().size(), 250 * 249 / 4);
        EXPECT_LT(relative_difference(matrix * x, exact), 10 * accuracy);
      }
  }

  TEST_P(Hierarchy, GivesTheSameWhetherItStoresOrComputesItsCouplings)
  {
    const auto        space = field_of(900, GetParam(), true, 6);
    const Partition   partition(space->domain(), {});
    const NetworkRows rows(*space, partition.owned());
    for (const double accuracy : {1e-5, 1e-11})
      {
        const DistantBlocks stored(*space, accuracy, true, partition),
          computed(*space, accuracy, true, partition, 0);
        EXPECT_LT(computed.n_bytes(), stored.n_bytes() / 2);
        for (const Index n_vectors : {1, 5})
          {
            const Matrix x = random_phases(space->size(), n_vectors, 1);
            Matrix       expected(x.n_rows(), n_vectors), found = expected;
            stored.add_product(space->domain().kernel, rows, x, expected);
            computed.add_product(space->domain().kernel, rows, x, found);
            // The accuracy refers to the diagonal, which is near 1, as the entries of x are.
            add(-1, expected, found);
            EXPECT_LT(largest_magnitude(found), accuracy);
          }
      }
  }

  TEST_P(Hierarchy, ExpandsToItsProducts)
  {
    const auto space = field_of(90, GetParam(), true, 4);
    Monitor    monitor;
    for (const bool hierarchical : {false, true})
      {
        const NetworkMatrix matrix(space, {1e-6, hierarchical, true}, {}, monitor);
        const Matrix        x = random_phases(space->size(), 2, 1);
        EXPECT_LT(relative_difference(product(matrix.expanded(), Op::none, x), matrix * x), 1e-13);
      }
  }

  TEST_P(Hierarchy, PreconditionerIsNearlyTheInverseAndHasAnExactTranspose)
  {
    for (const Index n_arcs : {60, 700})
      {
        const auto                  space = field_of(n_arcs, GetParam(), true, 6);
        Monitor                     monitor;
        const NetworkMatrix         matrix(space, {1e-6, true, false}, {}, monitor);
        const NetworkPreconditioner inverse(matrix, 0.002, monitor);
        const Matrix                x = random_phases(space->size(), 1, 1);
        EXPECT_LT(relative_difference(inverse * (matrix * x), x), 0.05);

        const Matrix y = random_phases(space->size(), 1, 2);
        Matrix       backwards(y.n_rows(), 1);
        inverse.apply(y, backwards, true);
        EXPECT_LT(relative_difference(product(y, Op::transpose, inverse * x),
                                      product(backwards, Op::transpose, x)),
                  1e-12);
      }
  }

  const std::array<const char *, 3> names{{"Waves", "Statics", "LossyShear"}};
  INSTANTIATE_TEST_SUITE_P(
    Physics,
    Hierarchy,
    ::testing::Values(Medium(solid, 2, Polarization::in_plane),
                      Medium(solid, 0, Polarization::in_plane, 1000),
                      Medium(Material(2, 1, 1, 0.1), 3, Polarization::anti_plane)),
    [](const auto &parameter) { return names[parameter.index]; });
} // namespace
