#include "studies/inversion/statistics/ridge_factors.h"

#include "base/dense/blas.h"
#include "base/dense/symmetric_factors.h"
#include "base/invariant.h"

namespace arcwave::internal
{
  RidgeFactors::RidgeFactors(const BasicView<const double> upper, const double least_share)
    : share(least_share)
    , scales(upper.n_rows)
    , factor(upper.n_rows, upper.n_rows)
  {
    constexpr double growth = 100;
    for (Index j = 0; j < scales.size(); ++j)
      scales[j] = upper(j, j) > 0 ? 1 / std::sqrt(upper(j, j)) : 0;
    for (;; share *= growth)
      {
        for (Index j = 0; j < scales.size(); ++j)
          {
            for (Index i = 0; i < j; ++i)
              factor(i, j) = upper(i, j) * scales[i] * scales[j];
            factor(j, j) = (scales[j] > 0 ? 1 : 0) + share;
          }
        if (const std::vector<double> signs = factor_symmetric(factor.view(), 0.);
            std::count(signs.begin(), signs.end(), -1) == 0)
          return;
        ARCWAVE_ASSERT(share < 1 / epsilon);
      }
  }

  RealMatrix
  RidgeFactors::half_solve(const BasicView<const double> b) const
  {
    RealMatrix x(b);
    for (Index j = 0; j < x.n_columns(); ++j)
      for (Index i = 0; i < x.n_rows(); ++i)
        x(i, j) *= scales[i];
    solve_triangular(factor, Triangle::upper, Op::transpose, x);
    return x;
  }

  RealMatrix
  RidgeFactors::solve(const BasicView<const double> b) const
  {
    RealMatrix x = half_solve(b);
    solve_triangular(factor, Triangle::upper, Op::none, x);
    for (Index j = 0; j < x.n_columns(); ++j)
      for (Index i = 0; i < x.n_rows(); ++i)
        x(i, j) *= scales[i];
    return x;
  }

  double
  RidgeFactors::penalty(const RealMatrix &x) const
  {
    double sum = 0;
    for (Index i = 0; i < scales.size(); ++i)
      sum += scales[i] > 0 ? square(x(i, 0) / scales[i]) : 0;
    return share * sum;
  }

  double
  RidgeFactors::n_determined() const
  {
    RealMatrix inverse = identity_matrix<double>(scales.size());
    solve_triangular(factor, Triangle::upper, Op::none, inverse);
    return static_cast<double>(scales.size()) - share * square(frobenius_norm(inverse));
  }
} // namespace arcwave::internal
