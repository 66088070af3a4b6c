#include "coupling/factorization.h"

#include "base/errors.h"

#include <umfpack.h>

#include <array>
#include <numeric>

namespace arcwave::internal
{
  namespace
  {
    using Long = SuiteSparse_long;

    template <typename Number>
    constexpr bool is_real = std::is_same_v<Number, double>;

    const double *
    control()
    {
      static const auto settings = [] {
        std::array<double, UMFPACK_CONTROL> result{};
        umfpack_dl_defaults(result.data());
        result[UMFPACK_STRATEGY] = UMFPACK_STRATEGY_SYMMETRIC;
        result[UMFPACK_IRSTEP]   = 0;
        // Without refinement, the indefinite matrix of a vibrating body needs stricter pivoting.
        result[UMFPACK_SYM_PIVOT_TOLERANCE] = 0.01;
        return result;
      }();
      return settings.data();
    }

    void
    check(const Long status)
    {
      if (status == UMFPACK_ERROR_out_of_memory)
        throw std::bad_alloc();
      if (status == UMFPACK_WARNING_singular_matrix)
        reject("the matrix of the body is singular: a part of the body is loose, or the frequency "
               "is a resonance");
      AssertThrow(status >= UMFPACK_OK,
                  dealii::ExcMessage(concatenate("UMFPACK failed with the status ", status)));
    }
  } // namespace

  template <typename Number>
  Factorization<Number>::Factorization(const dealii::SparseMatrix<Number> &matrix,
                                       const std::vector<Index>           &supports)
  {
    // UMFPACK wants sorted columns, which a pass over the rows in order gives.
    const auto        n = static_cast<Long>(matrix.m());
    std::vector<Long> starts(n + 1);
    for (const auto &entry : matrix.get_sparsity_pattern())
      ++starts[entry.column() + 1];
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    std::vector<Long>   next = starts, rows(starts.back());
    std::vector<Number> values(starts.back());
    for (unsigned int row = 0; row < matrix.m(); ++row)
      {
        const bool supported = std::count(supports.begin(), supports.end(), row) > 0;
        for (auto entry = matrix.begin(row), end = matrix.end(row); entry != end; ++entry)
          {
            const Long place = next[entry->column()]++;
            rows[place]      = row;
            values[place]    = (supported && entry->column() == row ? 2. : 1.) * entry->value();
          }
      }

    const auto *numbers  = reinterpret_cast<const double *>(values.data());
    void       *symbolic = nullptr, *numeric = nullptr;
    Long        status = 0;
    if constexpr (is_real<Number>)
      {
        check(umfpack_dl_symbolic(n, n, starts.data(), rows.data(), numbers, &symbolic, control(),
                                  nullptr));
        status = umfpack_dl_numeric(starts.data(), rows.data(), numbers, symbolic, &numeric,
                                    control(), nullptr);
        umfpack_dl_free_symbolic(&symbolic);
        factors.reset(numeric, [](void *object) { umfpack_dl_free_numeric(&object); });
      }
    else
      {
        check(umfpack_zl_symbolic(n, n, starts.data(), rows.data(), numbers, nullptr, &symbolic,
                                  control(), nullptr));
        status = umfpack_zl_numeric(starts.data(), rows.data(), numbers, nullptr, symbolic,
                                    &numeric, control(), nullptr);
        umfpack_zl_free_symbolic(&symbolic);
        factors.reset(numeric, [](void *object) { umfpack_zl_free_numeric(&object); });
      }
    check(status);
  }

  template <typename Number>
  void
  Factorization<Number>::solve(Number *x, const Number *b) const
  {
    if constexpr (is_real<Number>)
      check(umfpack_dl_solve(UMFPACK_A, nullptr, nullptr, nullptr, x, b, factors.get(), control(),
                             nullptr));
    else
      check(umfpack_zl_solve(
        UMFPACK_A, nullptr, nullptr, nullptr, nullptr, reinterpret_cast<double *>(x), nullptr,
        reinterpret_cast<const double *>(b), nullptr, factors.get(), control(), nullptr));
  }

  template class Factorization<double>;
  template class Factorization<Complex>;
} // namespace arcwave::internal
