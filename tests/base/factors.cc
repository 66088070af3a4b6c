// The blocked and streamed routines against plain loops, at sizes on both sides of their blocks.

#include "base/dense/compact_matrix.h"
#include "base/dense/dominant_range.h"
#include "base/dense/symmetric_factors.h"
#include "base/dense/symmetric_matrix.h"
#include "hmatrix/cross_approximation.h"
#include "support/matrices.h"

#include <gtest/gtest.h>

namespace
{
  using namespace arcwave::internal;
  using arcwave::testing::relative_difference;

  Matrix
  plain_product(const Matrix &a, const Matrix &b)
  {
    Matrix c(a.n_rows(), b.n_columns());
    for (Index j = 0; j < b.n_columns(); ++j)
      for (Index k = 0; k < a.n_columns(); ++k)
        for (Index i = 0; i < a.n_rows(); ++i)
          c(i, j) += a(i, k) * b(k, j);
    return c;
  }

  /// Real, and definite with the sign of `diagonal` if that is at least 1 in size.
  Matrix
  symmetric_matrix(const Index n, const double diagonal)
  {
    const Matrix phases = random_phases(n, n, 3);
    Matrix       a(n, n);
    for (Index j = 0; j < n; ++j)
      for (Index i = 0; i < n; ++i)
        a(i, j) =
          i == j ? diagonal : (phases(i, j) + phases(j, i)).real() / static_cast<double>(2 * n);
    return a;
  }

  class AtSize : public ::testing::TestWithParam<Index>
  {
  protected:
    const Index n = GetParam();
  };

  TEST_P(AtSize, ProductsInSinglePrecisionStorageAreExactInDouble)
  {
    const SingleMatrix stored(random_phases(n, 13, 1).view());
    const Matrix       a(stored.view());
    for (const Index n_vectors : {1, 5})
      {
        const Matrix x_rows    = random_phases(n, n_vectors, 2),
                     x_columns = random_phases(13, n_vectors, 3);
        Matrix y_rows(n, n_vectors), y_columns(13, n_vectors);
        add_symmetric_pair(stored.view(), x_rows, x_columns, y_rows, y_columns);
        EXPECT_LT(relative_difference(y_rows, plain_product(a, x_columns)), 1e-14);
        EXPECT_LT(relative_difference(y_columns, plain_product(transposed(a), x_rows)), 1e-14);
      }
  }

  TEST_P(AtSize, HalfOfASymmetricMatrixActsAsTheWhole)
  {
    Matrix a = random_phases(n, n, 1);
    add(1, transposed(a), a);
    const SymmetricMatrix half(a);
    Matrix                whole(n, n);
    half.copy_to(whole.view());
    EXPECT_EQ(relative_difference(whole, a), 0);
    for (const Index n_vectors : {1, 5})
      {
        const Matrix x = random_phases(n, n_vectors, 2);
        Matrix       y(n, n_vectors);
        half.add_product(x, y);
        EXPECT_LT(relative_difference(y, plain_product(a, x)), 1e-14);
      }
  }

  template <typename Number>
  SymmetricFactors
  factors_of(const Matrix &a, const CompactMatrix::Precision precision)
  {
    UpperStrips<Number> strips(a.n_rows(), {});
    strips.add(BasicMatrix<Number>(a.view()), 0, 0);
    return {std::move(strips), precision};
  }

  TEST_P(AtSize, ComplexFactorsSolveInEitherPrecision)
  {
    Matrix a = symmetric_matrix(n, 1);
    add(Complex(0, 0.5), symmetric_matrix(n, -1), a);
    const Matrix x = random_phases(n, 3, 2);
    Matrix       b = plain_product(a, x), same = b;
    factors_of<Complex>(a, CompactMatrix::Precision::full).solve(b);
    factors_of<Single>(a, CompactMatrix::Precision::single).solve(same);
    EXPECT_LT(relative_difference(b, x), 1e-13);
    EXPECT_LT(relative_difference(same, x), 1e-5);
  }

  TEST_P(AtSize, RealFactorsSolveForAnySigns)
  {
    // Every so many pivots are negative.
    for (const Index period : {Index(1), Index(3), n + 1})
      {
        Matrix a = symmetric_matrix(n, 1);
        for (Index i = period - 1; i < n; i += period)
          a(i, i) = -1;
        const SymmetricFactors factors = factors_of<double>(a, CompactMatrix::Precision::full);
        const Matrix           x       = random_phases(n, 3, 2);
        Matrix                 b       = plain_product(a, x);
        factors.solve(b);
        EXPECT_LT(relative_difference(b, x), 1e-13);

        // A real vector takes half of the work.
        Matrix column(a.view().columns(0, 1)), unit(n, 1);
        unit(0, 0) = 1;
        factors.solve(column);
        EXPECT_LT(relative_difference(column, unit), 1e-13);
      }
  }

  TEST_P(AtSize, SymmetricFactorsMultiplyToTheMatrix)
  {
    Matrix matrix = random_phases(n, n, 1);
    add(1, transposed(matrix), matrix);
    for (Index i = 0; i < n; ++i)
      matrix(i, i) += Complex(0, 3 * std::sqrt(static_cast<double>(n)) + 2);
    Matrix upper = matrix;
    EXPECT_EQ(factor_symmetric(upper.view(), 1e-8), std::vector(n, 1.));
    for (Index j = 0; j < n; ++j)
      set_zero(upper.view().rows(j + 1, n - j - 1).columns(j, 1));
    multiply(-1, upper, Op::transpose, upper, Op::none, 1, matrix);
    EXPECT_LT(largest_magnitude(matrix), 1e-11);
  }

  INSTANTIATE_TEST_SUITE_P(Dense, AtSize, ::testing::Values(1, 13, 64, 129, 193, 1100));

  TEST(SymmetricFactors, SolveASingularSystemThatHasASolution)
  {
    const Matrix half = random_phases(40, 39, 1), a = plain_product(half, transposed(half));
    const Matrix b = plain_product(a, random_phases(40, 1, 2));
    Matrix       x = b;
    factors_of<Complex>(a, CompactMatrix::Precision::full).solve(x);
    EXPECT_LT(relative_difference(plain_product(a, x), b), 1e-9);
  }

  constexpr Index rank = 7;

  Matrix
  low_rank_matrix()
  {
    return plain_product(random_phases(90, rank, 1), random_phases(rank, 70, 2));
  }

  TEST(LowRank, TheRangeAndTheSkeletonRevealTheRank)
  {
    const Matrix a = low_rank_matrix(), range = dominant_range(a, 1e-2);
    EXPECT_EQ(range.n_columns(), rank);
    EXPECT_LT(relative_difference(product(range, Op::none, product(range, Op::adjoint, a)), a),
              1e-12);

    for (const Interpolation<Complex> &found :
         {interpolate_columns(a, 1e-9), interpolate_from_gram(product(a, Op::adjoint, a), 1e-4)})
      {
        ASSERT_EQ(found.rank(), rank);
        EXPECT_LT(relative_difference(product(selected_columns(a.view(), found.skeleton), Op::none,
                                              found.expanded(), Op::transpose),
                                      a),
                  1e-12);
        EXPECT_LT(largest_magnitude(found.complement().combine_columns(a)), 1e-10);
      }
  }

  class StoredBlock : public BlockGenerator
  {
  public:
    explicit StoredBlock(Matrix a)
      : a(std::move(a))
    {}

    Index
    n_rows() const override
    {
      return a.n_rows();
    }

    Index
    n_columns() const override
    {
      return a.n_columns();
    }

    void
    fill_rows(const std::vector<Index> &rows, const View out) const override
    {
      for (Index k = 0; k < rows.size(); ++k)
        transpose_into(a.view().rows(rows[k], 1), out.columns(k, 1));
    }

    void
    fill_columns(const std::vector<Index> &columns, const View out) const override
    {
      for (Index k = 0; k < columns.size(); ++k)
        copy(a.view().columns(columns[k], 1), out.columns(k, 1));
    }

  private:
    Matrix a;
  };

  TEST(LowRank, CrossesFindALowRankAndGiveUpOnAFullOne)
  {
    const Matrix                 a     = low_rank_matrix();
    const std::optional<LowRank> found = approximate_by_crosses(StoredBlock(a), {}, 1e-10, 0, 30);
    ASSERT_TRUE(found);
    EXPECT_EQ(found->left.n_columns(), rank);
    EXPECT_LT(relative_difference(product(found->left, Op::none, found->right, Op::transpose), a),
              1e-12);
    EXPECT_FALSE(approximate_by_crosses(StoredBlock(random_phases(90, 70, 1)), {}, 1e-10, 0, 30));
  }

  TEST(CompactMatrix, KeepsWhatIsNotNegligibleAtEverySize)
  {
    for (const Index m : {1, 3, 4, 5, 7, 8, 9, 13, 512, 515, 1025, 1033})
      for (const Index n_vectors : {1, 2, 5})
        for (const bool is_real : {false, true})
          for (const double negligible : {1e-11, 1e-9, 1e-7})
            {
              constexpr Index n = 6;
              Matrix          a = random_phases(m, n, m);
              for (Index k = 0; is_real && k < a.size(); ++k)
                a.data()[k].imag(0);
              const CompactMatrix compact(a, negligible);
              EXPECT_EQ(compact.n_bytes(), a.n_bytes() /
                                             (negligible < (is_real ? 1e-10 : 1e-8) ? 1 : 2) /
                                             (is_real ? 2 : 1));

              const Matrix x_rows    = random_phases(m, n_vectors, 1),
                           x_columns = random_phases(n, n_vectors, 2);
              Matrix y_rows(m, n_vectors), y_columns(n, n_vectors), held = compact.as<Complex>();
              compact.add_symmetric_pair(x_rows, x_columns, y_rows, y_columns);
              EXPECT_LT(relative_difference(y_rows, plain_product(held, x_columns)), 1e-14) << m;
              EXPECT_LT(
                relative_difference(y_columns, plain_product(transposed(held.view()), x_rows)),
                1e-14)
                << m;
              add(-1, a, held);
              EXPECT_LE(largest_magnitude(held), negligible);
            }
  }
} // namespace
