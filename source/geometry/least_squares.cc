#include "geometry/least_squares.h"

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
} // namespace arcwave::internal
