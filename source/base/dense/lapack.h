#pragma once

// BLAS and LAPACK by their Fortran symbols: in a program linked with deal.II, the cblas_ names may
// bind to GSL's unoptimised versions. The trailing arguments are the lengths of the strings.

#include "base/dense/matrix.h"

// NOLINTBEGIN(bugprone-macro-parentheses)
#define ARCWAVE_DECLARE_LAPACK(prefix, rank_update_name, Number, Real)                             \
  extern "C" {                                                                                     \
  void prefix##gemm_(const char *,                                                                 \
                     const char *,                                                                 \
                     const int *,                                                                  \
                     const int *,                                                                  \
                     const int *,                                                                  \
                     const Number *,                                                               \
                     const Number *,                                                               \
                     const int *,                                                                  \
                     const Number *,                                                               \
                     const int *,                                                                  \
                     const Number *,                                                               \
                     Number *,                                                                     \
                     const int *,                                                                  \
                     std::size_t,                                                                  \
                     std::size_t);                                                                 \
  void prefix##trsm_(const char *,                                                                 \
                     const char *,                                                                 \
                     const char *,                                                                 \
                     const char *,                                                                 \
                     const int *,                                                                  \
                     const int *,                                                                  \
                     const Number *,                                                               \
                     const Number *,                                                               \
                     const int *,                                                                  \
                     Number *,                                                                     \
                     const int *,                                                                  \
                     std::size_t,                                                                  \
                     std::size_t,                                                                  \
                     std::size_t,                                                                  \
                     std::size_t);                                                                 \
  void                                                                                             \
       rank_update_name(const char *,                                                              \
                        const char *,                                                              \
                        const int *,                                                               \
                        const int *,                                                               \
                        const Real *,                                                              \
                        const Number *,                                                            \
                        const int *,                                                               \
                        const Real *,                                                              \
                        Number *,                                                                  \
                        const int *,                                                               \
                        std::size_t,                                                               \
                        std::size_t);                                                              \
  void prefix##getrf_(const int *, const int *, Number *, const int *, int *, int *);              \
  void prefix##pstrf_(const char *,                                                                \
                      const int *,                                                                 \
                      Number *,                                                                    \
                      const int *,                                                                 \
                      int *,                                                                       \
                      int *,                                                                       \
                      const Real *,                                                                \
                      Real *,                                                                      \
                      int *,                                                                       \
                      std::size_t);                                                                \
  }                                                                                                \
  template <>                                                                                      \
  struct arcwave::internal::Lapack<Number>                                                         \
  {                                                                                                \
    static constexpr auto gemm        = prefix##gemm_;                                             \
    static constexpr auto trsm        = prefix##trsm_;                                             \
    static constexpr auto rank_update = rank_update_name;                                          \
    static constexpr auto getrf       = prefix##getrf_;                                            \
    static constexpr auto pstrf       = prefix##pstrf_;                                            \
  };

// NOLINTEND(bugprone-macro-parentheses)

namespace arcwave::internal
{
  /// The routines for one type of number.
  template <typename Number>
  struct Lapack;
} // namespace arcwave::internal

ARCWAVE_DECLARE_LAPACK(d, dsyrk_, double, double)
ARCWAVE_DECLARE_LAPACK(c, cherk_, std::complex<float>, float)
ARCWAVE_DECLARE_LAPACK(z, zherk_, std::complex<double>, double)
#undef ARCWAVE_DECLARE_LAPACK

extern "C" void
zgesv_(const int *,
       const int *,
       std::complex<double> *,
       const int *,
       int *,
       std::complex<double> *,
       const int *,
       int *);
extern "C" void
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
extern "C" void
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
extern "C" void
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
