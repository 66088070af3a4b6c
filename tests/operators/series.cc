// The system matrix of many series, and its preconditioner.

#include "solver/linear/preconditioner.h"
#include "support/arcs.h"
#include "support/matrices.h"
#include "support/spaces.h"

#include <gtest/gtest.h>

namespace
{
  using namespace arcwave;
  using namespace arcwave::internal;
  using namespace arcwave::testing;
  using Skeletons = LayerPotentials::Skeletons;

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
    const auto domain = domain_of(arcs, medium);
    return std::make_shared<const Discretization>(
      domain, fixed_bases(*domain, std::vector<Index>(n_arcs, n_modes)));
  }

  const Material solid(2, 1, 1);

  class Hierarchy : public ::testing::TestWithParam<Medium>
  {};

  TEST_P(Hierarchy, MatchesPairwiseBlocks)
  {
    const auto   space = field_of(250, GetParam(), true, 8);
    const Matrix x     = random_phases(space->size(), 3, 1);
    const Matrix exact = *matrix_of(space, 1e-13, Skeletons::none) * x;
    for (const double accuracy : {1e-5, 1e-11})
      {
        const auto matrix = matrix_of(space, accuracy);
        EXPECT_LT(matrix->layer_potentials().near_field().couplings().size(), 250 * 249 / 4);
        EXPECT_LT(relative_difference(*matrix * x, exact), 10 * accuracy);
      }
  }

  TEST_P(Hierarchy, GivesTheSameWhetherItStoresOrComputesItsCouplings)
  {
    const auto space = field_of(900, GetParam(), true, 6);
    Monitor    monitor;
    for (const double accuracy : {1e-5, 1e-11})
      {
        const auto generator = std::make_shared<const LayerPotentials>(
          space, LayerPotentials::Settings{accuracy, Skeletons::all, false}, 1, nullptr);
        const auto with_storage = [&](const Index most_bytes) {
          return hmatrix::H2Matrix(generator->patchwork().tree, generator,
                                   {{CompactMatrix::Precision::full, 0, most_bytes}, {0.35}, 4}, {},
                                   monitor, nullptr);
        };
        const hmatrix::H2Matrix stored = with_storage(Index(1) << 32U), computed = with_storage(0);
        EXPECT_LT(computed.far_field().n_bytes(), stored.far_field().n_bytes() / 2);
        for (const Index n_vectors : {1, 5})
          {
            const Matrix x = random_phases(space->size(), n_vectors, 1);
            Matrix       expected(x.n_rows(), n_vectors), found = expected;
            stored.add_product(x, expected);
            computed.add_product(x, found);
            // The accuracy refers to the diagonal, which is near 1, as the entries of x are.
            add(-1, expected, found);
            EXPECT_LT(largest_magnitude(found), accuracy);
          }
      }
  }

  TEST_P(Hierarchy, WithoutAThresholdThePreconditionerIsTheInverse)
  {
    const auto space = field_of(90, GetParam(), true, 4);
    Monitor    monitor;
    for (const Skeletons skeletons : {Skeletons::none, Skeletons::all})
      {
        const auto   matrix = matrix_of(space, 1e-6, skeletons);
        const Matrix x      = random_phases(space->size(), 2, 1);
        EXPECT_LT(relative_difference(Preconditioner(*matrix, 0, monitor) * (*matrix * x), x),
                  1e-13);
      }
  }

  TEST_P(Hierarchy, PreconditionerIsNearlyTheInverseAndHasAnExactTranspose)
  {
    for (const Index n_arcs : {60, 700})
      {
        const auto           space = field_of(n_arcs, GetParam(), true, 6);
        Monitor              monitor;
        const auto           matrix = matrix_of(space, 1e-6);
        const Preconditioner inverse(*matrix, 0.002, monitor);
        const Matrix         x = random_phases(space->size(), 1, 1);
        // Waves magnify what is neglected, so the error is some tens of times the threshold.
        EXPECT_LT(relative_difference(inverse * (*matrix * x), x), 100 * 0.002);
        EXPECT_LT(relative_difference(Preconditioner(*matrix, 3e-4, monitor) * (*matrix * x), x),
                  0.05);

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
