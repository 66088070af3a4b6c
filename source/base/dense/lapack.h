#pragma once

// BLAS and LAPACK by their Fortran symbols: in a program linked with deal.II, the cblas_ names may
// bind to GSL's unoptimised versions. The trailing arguments are the lengths of the strings.

#include "base/dense/matrix.h"

#define ARCWAVE_DECLARE_LAPACK(prefix, Real)                                                       \
  void prefix##gemm_(const char *, const char *, const int *, const int *, const int *,            \
                     const std::complex<Real> *, const std::complex<Real> *, const int *,          \
                     const std::complex<Real> *, const int *, const std::complex<Real> *,          \
                     std::complex<Real> *, const int *, std::size_t, std::size_t);                 \
  void prefix##trsm_(const char *, const char *, const char *, const char *, const int *,          \
                     const int *, const std::complex<Real> *, const std::complex<Real> *,          \
                     const int *, std::complex<Real> *, const int *, std::size_t, std::size_t,     \
                     std::size_t, std::size_t);                                                    \
  void prefix##getrf_(const int *, const int *, std::complex<Real> *, const int *, int *, int *);

extern "C" {
ARCWAVE_DECLARE_LAPACK(z, double)
ARCWAVE_DECLARE_LAPACK(c, float)

void
dgemm_(const char *,
       const char *,
       const int *,
       const int *,
       const int *,
       const double *,
       const double *,
       const int *,
       const double *,
       const int *,
       const double *,
       double *,
       const int *,
       std::size_t,
       std::size_t);
void
dtrsm_(const char *,
       const char *,
       const char *,
       const char *,
       const int *,
       const int *,
       const double *,
       const double *,
       const int *,
       double *,
       const int *,
       std::size_t,
       std::size_t,
       std::size_t,
       std::size_t);
void
dpotrf_(const char *, const int *, double *, const int *, int *, std::size_t);
void
dsyrk_(const char *,
       const char *,
       const int *,
       const int *,
       const double *,
       const double *,
       const int *,
       const double *,
       double *,
       const int *,
       std::size_t,
       std::size_t);
void
dpstrf_(const char *,
        const int *,
        double *,
        const int *,
        int *,
        int *,
        const double *,
        double *,
        int *,
        std::size_t);
void
dgeqp3_(
  const int *, const int *, double *, const int *, int *, double *, double *, const int *, int *);
void
zgemv_(const char *,
       const int *,
       const int *,
       const std::complex<double> *,
       const std::complex<double> *,
       const int *,
       const std::complex<double> *,
       const int *,
       const std::complex<double> *,
       std::complex<double> *,
       const int *,
       std::size_t);
void
zherk_(const char *,
       const char *,
       const int *,
       const int *,
       const double *,
       const std::complex<double> *,
       const int *,
       const double *,
       std::complex<double> *,
       const int *,
       std::size_t,
       std::size_t);
void
zpstrf_(const char *,
        const int *,
        std::complex<double> *,
        const int *,
        int *,
        int *,
        const double *,
        double *,
        int *,
        std::size_t);
void
zgels_(const char *,
       const int *,
       const int *,
       const int *,
       std::complex<double> *,
       const int *,
       std::complex<double> *,
       const int *,
       std::complex<double> *,
       const int *,
       int *,
       std::size_t);
void
zgeqp3_(const int *,
        const int *,
        std::complex<double> *,
        const int *,
        int *,
        std::complex<double> *,
        std::complex<double> *,
        const int *,
        double *,
        int *);
void
dsyevd_(const char *,
        const char *,
        const int *,
        double *,
        const int *,
        double *,
        double *,
        const int *,
        int *,
        const int *,
        int *,
        std::size_t,
        std::size_t);
void
zheevd_(const char *,
        const char *,
        const int *,
        std::complex<double> *,
        const int *,
        double *,
        std::complex<double> *,
        const int *,
        double *,
        const int *,
        int *,
        const int *,
        int *,
        std::size_t,
        std::size_t);
}

#undef ARCWAVE_DECLARE_LAPACK

namespace arcwave::internal
{
  /// An integer argument for Fortran, which lives to the end of the call that it is written in.
  struct Fortran
  {
    explicit Fortran(const Index n)
      : value(static_cast<int>(n))
    {}

    operator const int *() const
    {
      return &value;
    }

    int value;
  };

  /// The leading dimension of a view, which must be positive even if the view is empty.
  template <typename Number>
  Fortran
  leading(const BasicView<Number> &view)
  {
    return Fortran(std::max<Index>(view.stride, 1));
  }
} // namespace arcwave::internal
