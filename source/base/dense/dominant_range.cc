#include "base/dense/dominant_range.h"

#include "base/dense/blas.h"
#include "base/dense/lapack.h"

#include <numeric>

namespace arcwave::internal
{
  Matrix
  dominant_range(const ConstView a, const double threshold)
  {
    const bool  tall = a.n_rows > a.n_columns;
    const Index n    = std::min(a.n_rows, a.n_columns);
    Matrix      vectors(n, n);
    add_gram(a, tall, vectors);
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
} // namespace arcwave::internal
