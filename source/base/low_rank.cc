#include "base/low_rank.h"

#include "base/dense.h"
#include "base/lapack.h"

#include <numeric>

namespace arcwave::internal
{
  namespace
  {
    /// The upper triangle of a^H a, or of a a^H.
    Matrix
    gram_matrix(const ConstView a, const bool of_columns)
    {
      const Index  n   = of_columns ? a.n_columns : a.n_rows;
      const double one = 1;
      Matrix       gram(n, n);
      zherk_("U", of_columns ? "C" : "N", Fortran(n), Fortran(of_columns ? a.n_rows : a.n_columns),
             &one, a.data, leading(a), &one, gram.data(), leading(gram.view()), 1, 1);
      return gram;
    }

    /// Overwrites `a` by the R of its pivoted QR decomposition, down to the rank that is returned.
    Index
    factor_by_cholesky(Matrix &a, const double threshold, std::vector<int> &order)
    {
      a                           = gram_matrix(a, true);
      const double        squared = square(threshold);
      std::vector<double> work(2 * order.size());
      int                 rank = 0;
      int                 info = 0;
      zpstrf_("U", Fortran(order.size()), a.data(), leading(a.view()), order.data(), &rank,
              &squared, work.data(), &info, 1);
      return rank;
    }

    /// The same by Householder's reflections, which is slower but does not square the condition.
    Index
    factor_by_reflections(Matrix &a, const double threshold, std::vector<int> &order)
    {
      const Index          n    = a.n_columns();
      const Index          most = std::min(a.n_rows(), n);
      std::vector<Complex> tau(most);
      std::vector<Complex> work(64 * (n + 1));
      std::vector<double>  real_work(2 * n);
      int                  info = 0;
      zgeqp3_(Fortran(a.n_rows()), Fortran(n), a.data(), leading(a.view()), order.data(),
              tau.data(), work.data(), Fortran(work.size()), real_work.data(), &info);
      Index rank = 0;
      while (rank < most && magnitude(a(rank, rank)) > threshold)
        ++rank;
      return rank;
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

  Interpolation
  interpolate_columns(Matrix a, const double threshold)
  {
    const Index n       = a.n_columns();
    double      longest = 0;
    for (Index j = 0; j < n; ++j)
      longest = std::max(longest, frobenius_norm(a.view().columns(j, 1)));
    if (longest <= threshold)
      return {{}, Matrix(n, 0)};

    std::vector<int> order(n);
    const Index      rank = threshold > 2e-7 * longest ? factor_by_cholesky(a, threshold, order) :
                                                         factor_by_reflections(a, threshold, order);
    const View       r    = a.view().rows(0, rank);
    solve_triangular(r.columns(0, rank), Triangle::upper, Op::none, r.columns(rank, n - rank));

    std::vector<Index> pivots(rank);
    std::iota(pivots.begin(), pivots.end(), 0);
    std::sort(pivots.begin(), pivots.end(),
              [&](const Index p, const Index q) { return order[p] < order[q]; });
    Interpolation result{std::vector<Index>(rank), Matrix(n, rank)};
    for (Index k = 0; k < rank; ++k)
      {
        result.skeleton[k]                    = order[pivots[k]] - 1;
        result.weights(result.skeleton[k], k) = 1;
        for (Index j = rank; j < n; ++j)
          result.weights(order[j] - 1, k) = r(pivots[k], j);
      }
    return result;
  }
} // namespace arcwave::internal
