#include "base/dense/least_squares.h"

extern "C" void
dgels_(const char *,
       const int *,
       const int *,
       const int *,
       double *,
       const int *,
       double *,
       const int *,
       double *,
       const int *,
       int *);

namespace arcwave::internal
{
  double
  LeastSquares::solve()
  {
    const int           m = static_cast<int>(n_rows), n = static_cast<int>(n_columns);
    const int           one = 1, work_size = 64 * n;
    int                 info = 0;
    std::vector<double> work(work_size);
    dgels_("N", &m, &n, &one, matrix.data(), &m, values.data(), &m, work.data(), &work_size, &info);
    double sum = 0;
    for (Index row = n_columns; row < n_rows; ++row)
      sum += square(values[row]);
    return info == 0 && std::isfinite(sum + values[0]) ? sum : infinity;
  }

  double
  LeastSquares::variance(std::vector<double> weights) const
  {
    // The matrix now holds R of its QR factors, and the variance is |R^-T weights|^2.
    double sum = 0;
    for (Index column = 0; column < n_columns; ++column)
      {
        for (Index row = 0; row < column; ++row)
          weights[column] -= matrix[row + column * n_rows] * weights[row];
        weights[column] /= matrix[column + column * n_rows];
        sum += square(weights[column]);
      }
    return sum;
  }
} // namespace arcwave::internal
