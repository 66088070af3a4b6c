#include "base/dense/low_rank.h"

#include "base/dense/blas.h"
#include "base/dense/lapack.h"

#include <numeric>

namespace arcwave::internal
{
  namespace
  {
    /// A Gram matrix squares the condition, so it shows nothing below this share of a column.
    constexpr double gram_resolution = 2e-7;

    /// The upper triangle of a^H a, or of a a^H.
    template <typename Number>
    BasicMatrix<Number>
    gram_matrix(const BasicView<const Number> a, const bool of_columns)
    {
      const Index         n = of_columns ? a.n_columns : a.n_rows;
      BasicMatrix<Number> gram(n, n);
      add_gram(a, of_columns, gram);
      return gram;
    }

    /// From the leading rows of R in a pivoted QR decomposition. `order` counts from 1.
    template <typename Number>
    Interpolation<Number>
    interpolation_from(const BasicView<Number> r, const std::vector<int> &order)
    {
      const Index rank = r.n_rows, n = r.n_columns;
      solve_triangular(r.columns(0, rank), Triangle::upper, Op::none, r.columns(rank, n - rank));

      std::vector<Index> pivots(rank);
      std::iota(pivots.begin(), pivots.end(), 0);
      std::sort(pivots.begin(), pivots.end(),
                [&](const Index p, const Index q) { return order[p] < order[q]; });
      Interpolation<Number> result{std::vector<Index>(rank), {n, rank}};
      for (Index k = 0; k < rank; ++k)
        {
          result.skeleton[k]                    = order[pivots[k]] - 1;
          result.weights(result.skeleton[k], k) = 1;
          for (Index j = rank; j < n; ++j)
            result.weights(order[j] - 1, k) = r(pivots[k], j);
        }
      return result;
    }

    /// By Householder's reflections, which is slower but does not square the condition.
    template <typename Number>
    Interpolation<Number>
    interpolate_by_reflections(BasicMatrix<Number> a, const double threshold)
    {
      const Index         n    = a.n_columns();
      const Index         most = std::min(a.n_rows(), n);
      std::vector<int>    order(n);
      std::vector<Number> tau(most), work(64 * (n + 1));
      int                 info = 0;
      if constexpr (std::is_same_v<Number, double>)
        dgeqp3_(Fortran(a.n_rows()), Fortran(n), a.data(), leading(a.view()), order.data(),
                tau.data(), work.data(), Fortran(work.size()), &info);
      else
        zgeqp3_(Fortran(a.n_rows()), Fortran(n), a.data(), leading(a.view()), order.data(),
                tau.data(), work.data(), Fortran(work.size()), std::vector<double>(2 * n).data(),
                &info);
      Index rank = 0;
      while (rank < most && std::abs(a(rank, rank)) > threshold)
        ++rank;
      return interpolation_from(a.view().rows(0, rank), order);
    }
  } // namespace

  Matrix
  dominant_range(const ConstView a, const double threshold)
  {
    const bool           tall    = a.n_rows > a.n_columns;
    Matrix               vectors = gram_matrix(a, tall);
    const Index          n       = vectors.n_rows();
    std::vector<double>  eigenvalues(n);
    std::vector<Complex> work(n * n + 66 * n + 1);
    std::vector<double>  real_work(2 * n * n + 5 * n + 1);
    std::vector<int>     integer_work(5 * n + 3);
    int                  info = 0;
    zheevd_("V", "U", Fortran(n), vectors.data(), leading(vectors.view()), eigenvalues.data(),
            work.data(), Fortran(work.size()), real_work.data(), Fortran(real_work.size()),
            integer_work.data(), Fortran(integer_work.size()), &info, 1, 1);

    Index first = n;
    while (info == 0 && first > 0 &&
           eigenvalues[first - 1] > std::max(square(threshold), 1e-12 * eigenvalues.back()))
      --first;
    const View kept = vectors.view().columns(first, n - first);
    if (!tall)
      return Matrix(kept);
    for (Index j = 0; j < kept.n_columns; ++j)
      for (Index i = 0; i < n; ++i)
        kept(i, j) /= std::sqrt(eigenvalues[first + j]);
    return product(a, Op::none, kept);
  }

  template <typename Number>
  Interpolation<Number>
  interpolate_from_gram(BasicMatrix<Number> gram, const double threshold)
  {
    const Index  n       = gram.n_rows();
    const double squared = square(threshold);
    // LAPACK takes the first pivot whatever its size.
    bool is_negligible = true;
    for (Index j = 0; j < n; ++j)
      is_negligible = is_negligible && std::real(gram(j, j)) <= squared;
    if (is_negligible)
      return {{}, {n, 0}};

    std::vector<int>    order(n);
    std::vector<double> work(2 * n);
    int                 rank = 0, info = 0;
    const auto          factor = [&](const auto pivoted_cholesky) {
      pivoted_cholesky("U", Fortran(n), gram.data(), leading(gram.view()), order.data(), &rank,
                                &squared, work.data(), &info, 1);
    };
    if constexpr (std::is_same_v<Number, double>)
      factor(dpstrf_);
    else
      factor(zpstrf_);
    return interpolation_from(gram.view().rows(0, rank), order);
  }

  template <typename Number>
  Interpolation<Number>
  interpolate_columns(BasicMatrix<Number> a, const double threshold)
  {
    double longest = 0;
    for (Index j = 0; j < a.n_columns(); ++j)
      longest = std::max(longest, frobenius_norm(a.view().columns(j, 1)));
    return threshold > gram_resolution * longest ?
             interpolate_from_gram(gram_matrix<Number>(a, true), threshold) :
             interpolate_by_reflections(std::move(a), threshold);
  }

  template Interpolation<double>
  interpolate_from_gram(RealMatrix, double);
  template Interpolation<Complex>
  interpolate_from_gram(Matrix, double);
  template Interpolation<double>
  interpolate_columns(RealMatrix, double);
  template Interpolation<Complex>
  interpolate_columns(Matrix, double);
} // namespace arcwave::internal
