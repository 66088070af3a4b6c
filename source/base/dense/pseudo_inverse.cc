#include "base/dense/pseudo_inverse.h"

#include "base/dense/blas.h"
#include "base/dense/lapack.h"

#include <stdexcept>

namespace arcwave::internal
{
  PseudoInverse::PseudoInverse(RealMatrix upper, const double least, const double least_share)
    : unseen(upper.n_rows())
  {
    const Index         n = upper.n_rows();
    std::vector<double> eigenvalues(n), work(2 * n * n + 6 * n + 1);
    std::vector<int>    integer_work(5 * n + 3);
    int                 info = 0;
    dsyevd_("V", "U", Fortran(n), upper.data(), leading(upper.view()), eigenvalues.data(),
            work.data(), Fortran(work.size()), integer_work.data(), Fortran(integer_work.size()),
            &info, 1, 1);
    if (info != 0)
      throw std::runtime_error("LAPACK found no eigenvalues for the normal equations of a fit");

    Index first = 0;
    for (; first < n && eigenvalues[first] <= std::max(least, least_share * eigenvalues.back());
         ++first)
      for (Index i = 0; i < n; ++i)
        unseen[i] += square(upper(i, first));
    roots = RealMatrix(upper.view().columns(first, n - first));
    for (Index j = 0; j < rank(); ++j)
      for (Index i = 0; i < n; ++i)
        roots(i, j) /= std::sqrt(eigenvalues[first + j]);
  }

  RealMatrix
  PseudoInverse::operator*(const BasicView<const double> b) const
  {
    return product(roots, Op::none, product(roots, Op::transpose, b));
  }
} // namespace arcwave::internal
