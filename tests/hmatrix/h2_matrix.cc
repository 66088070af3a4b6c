// The H2-matrix and its factorisation against the dense matrix, on any number of ranks.

#include "hmatrix/factorization.h"
#include "hmatrix/point_kernel.h"
#include "support/matrices.h"

#include <gtest/gtest.h>

#include <numeric>

namespace
{
  using namespace arcwave::internal;
  using namespace arcwave::internal::hmatrix;
  using namespace arcwave::testing;
  using Precision = CompactMatrix::Precision;

  struct Case
  {
    const char *name;
    Index       dimension;
    double      wavenumber;
  };

  std::ostream &
  operator<<(std::ostream &out, const Case &given)
  {
    return out << given.name;
  }

  class PointMatrix : public ::testing::TestWithParam<Case>
  {
  protected:
    static constexpr Index n = 2400;

    void
    assemble(const double accuracy, const Index most_bytes = Index(1) << 30U)
    {
      kernel = std::make_shared<const PointKernel>(cloud, accuracy, ranks.size(),
                                                   matrix ? kernel.get() : nullptr);
      matrix = std::make_shared<const H2Matrix>(
        kernel->tree, kernel, H2Matrix::Settings{{Precision::full, 0, most_bytes}, {0.5}, 4}, ranks,
        monitor, std::move(matrix));
    }

    std::shared_ptr<const Factorization>
    factor(const double                         threshold,
           const Factorization::Addends        &addends  = {},
           std::shared_ptr<const Factorization> previous = nullptr)
    {
      return std::make_shared<const Factorization>(
        *matrix, addends,
        Factorization::Settings{threshold, Precision::full, Precision::full, true},
        Factorization::Update{std::move(previous)}, monitor);
    }

    Matrix
    own_rows(const Matrix &whole) const
    {
      const auto [begin, end] = matrix->partition()->own_rows;
      return Matrix(whole.view().rows(begin, end - begin));
    }

    Matrix
    dense_product() const
    {
      return product(cloud.entries(kernel->tree.order(), kernel->tree.order()), Op::none, x);
    }

    double
    error_of_product()
    {
      Matrix y(own_rows(x).n_rows(), x.n_columns());
      matrix->add_product(own_rows(x), y);
      return ranks.max(relative_difference(y, own_rows(dense_product())));
    }

    double
    error_of_inverse(const Factorization &factors, const Matrix &b)
    {
      Matrix found = own_rows(b);
      factors.solve(own_rows(b), found);
      return ranks.max(relative_difference(found, own_rows(x)));
    }

    const Communicator                 ranks{MPI_COMM_WORLD};
    Monitor                            monitor;
    PointCloud                         cloud{GetParam().dimension, n, GetParam().wavenumber};
    const Matrix                       x = random_phases(n, 3, 1);
    std::shared_ptr<const PointKernel> kernel;
    std::shared_ptr<const H2Matrix>    matrix;
  };

  TEST_P(PointMatrix, MultipliesToItsAccuracyInLessThanHalfTheStorage)
  {
    for (const double accuracy : {1e-4, 1e-8})
      {
        matrix.reset();
        assemble(accuracy);
        EXPECT_LT(error_of_product(), accuracy);
        EXPECT_LT(matrix->n_bytes(),
                  n * n / 2 * (kernel->is_real() ? sizeof(double) : sizeof(Complex)));
      }
  }

  TEST_P(PointMatrix, ComputesTheCouplingsThatItMayNotStore)
  {
    assemble(1e-6);
    const Index stored = std::exchange(matrix, nullptr)->far_field().n_bytes();
    assemble(1e-6, 0);
    EXPECT_LT(matrix->far_field().n_bytes(), stored);
    EXPECT_LT(error_of_product(), 1e-6);
  }

  TEST_P(PointMatrix, TheInverseGainsWithItsThreshold)
  {
    assemble(1e-9);
    const Matrix b = dense_product();
    EXPECT_LT(error_of_inverse(*factor(0), b), 1e-8);
    for (const double threshold : {1e-3, 1e-5})
      {
        const auto factors = factor(threshold);
        EXPECT_LT(error_of_inverse(*factors, b), 10 * threshold);
        EXPECT_LT(factors->n_bytes(), n * n / 2 * sizeof(double));
      }
  }

  TEST_P(PointMatrix, AMovedPointRenewsTheBranchesOfItsNeighboursAlone)
  {
    assemble(1e-8);
    auto        factors  = factor(1e-5);
    const Index n_blocks = kernel->n_blocks;
    for (Index axis = 0; axis < cloud.dimension; ++axis)
      cloud.points[n / 3][axis] += 1e-4;
    assemble(1e-8);
    factors = factor(1e-5, {}, std::move(factors));
    EXPECT_LT(kernel->n_blocks, n_blocks / 4);
    EXPECT_LT(factors->n_renewed_clusters(), kernel->tree.size() / 4);
    EXPECT_LT(error_of_product(), 1e-8);
    EXPECT_LT(error_of_inverse(*factors, dense_product()), 1e-3);
  }

  TEST_P(PointMatrix, ASparseTermIsFactoredWithItAndChangesLocally)
  {
    assemble(1e-8);
    const Factorization::Addends addends{{{700, 700, 3}, {700, 701, 0.5}}, {}};
    const auto                   factors = factor(1e-5, addends, factor(1e-5));
    Matrix                       b       = dense_product();
    for (Index j = 0; j < x.n_columns(); ++j)
      {
        b(700, j) += 3. * x(700, j) + 0.5 * x(701, j);
        b(701, j) += 0.5 * x(700, j);
      }
    EXPECT_LT(factors->n_renewed_clusters(), kernel->tree.size() / 4);
    EXPECT_LT(error_of_inverse(*factors, b), 1e-4);
  }

  INSTANTIATE_TEST_SUITE_P(Kernels,
                           PointMatrix,
                           ::testing::Values(Case{"LaplaceInThePlane", 2, 0},
                                             Case{"LaplaceInSpace", 3, 0},
                                             Case{"HelmholtzInSpace", 3, 6}),
                           [](const auto &parameter) { return parameter.param.name; });
} // namespace
