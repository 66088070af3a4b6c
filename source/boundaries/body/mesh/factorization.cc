#include "boundaries/body/mesh/factorization.h"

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

    /// A copy of UMFPACK's factors: L U is the matrix with scaled and permuted rows, and permuted
    /// columns.
    template <typename Number>
    struct Factors
    {
      struct Triangle
      {
        std::vector<Long>   starts, indices;
        std::vector<Number> values;
      };

      explicit Factors(void *numeric)
      {
        Long n_lower = 0, n_upper = 0, n = 0, unused = 0, multiplies = 0;
        check((is_real<Number> ? umfpack_dl_get_lunz : umfpack_zl_get_lunz)(
          &n_lower, &n_upper, &n, &unused, &unused, numeric));
        for (const auto &[triangle, size] : {std::pair(&lower, n_lower), {&upper, n_upper}})
          *triangle = {std::vector<Long>(n + 1), std::vector<Long>(size),
                       std::vector<Number>(size)};
        rows.resize(n);
        columns.resize(n);
        diagonal.resize(n);
        scales.resize(n);
        const auto numbers = [](std::vector<Number> &values) {
          return reinterpret_cast<double *>(values.data());
        };
        if constexpr (is_real<Number>)
          check(umfpack_dl_get_numeric(
            lower.starts.data(), lower.indices.data(), numbers(lower.values), upper.starts.data(),
            upper.indices.data(), numbers(upper.values), rows.data(), columns.data(),
            numbers(diagonal), &multiplies, scales.data(), numeric));
        else
          check(umfpack_zl_get_numeric(
            lower.starts.data(), lower.indices.data(), numbers(lower.values), nullptr,
            upper.starts.data(), upper.indices.data(), numbers(upper.values), nullptr, rows.data(),
            columns.data(), numbers(diagonal), nullptr, &multiplies, scales.data(), numeric));
        for (double &scale : scales)
          scale = multiplies != 0 ? scale : 1 / scale;
      }

      /// By rows, and by columns.
      Triangle            lower, upper;
      std::vector<Long>   rows, columns;
      std::vector<Number> diagonal;
      std::vector<double> scales;
    };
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

  template <typename Number>
  void
  Factorization<Number>::restrict_to(const std::vector<Index> &unknowns)
  {
    const Factors<Number> all(factors.get());
    const Index           n = all.scales.size();
    std::vector<bool>     given(n), reached(n);
    for (const Index unknown : unknowns)
      given[unknown] = true;

    // A pivot counts if it is given or wanted, or is linked to an earlier one that counts.
    std::vector<unsigned int> places(n);
    for (Index k = 0; k < n; ++k)
      {
        const auto keep = [&](const typename Factors<Number>::Triangle &from, Rows &to) {
          for (Long p = from.starts[k]; p < from.starts[k + 1]; ++p)
            if (reached[from.indices[p]])
              {
                to.columns.push_back(places[from.indices[p]]);
                to.values.push_back(from.values[p]);
              }
          return to.columns.size() > to.starts.back();
        };
        const bool  in_lower = keep(all.lower, lower), in_upper = keep(all.upper, upper);
        const Index row = all.rows[k], column = all.columns[k];
        if (!(in_lower || in_upper || given[row] || given[column]))
          continue;
        reached[k] = true;
        places[k]  = pivots.size();
        pivots.push_back({row, column, all.scales[row], 1. / all.diagonal[k]});
        for (Rows *rows : {&lower, &upper})
          rows->starts.push_back(rows->columns.size());
      }
  }

  template <typename Number>
  void
  Factorization<Number>::solve_within(Number *x, const Number *b) const
  {
    std::vector<Number> y(pivots.size());
    for (Index k = 0; k < y.size(); ++k)
      {
        // Four sums, so that no addition waits for the one before.
        std::array<Number, 4> sums{};
        Index                 p = lower.starts[k];
        for (; p + 4 <= lower.starts[k + 1]; p += 4)
          for (Index j = 0; j < 4; ++j)
            sums[j] += lower.values[p + j] * y[lower.columns[p + j]];
        for (; p < lower.starts[k + 1]; ++p)
          sums[0] += lower.values[p] * y[lower.columns[p]];
        y[k] = pivots[k].row_scale * b[pivots[k].row] - (sums[0] + sums[1] + sums[2] + sums[3]);
      }
    for (Index k = y.size(); k-- > 0;)
      {
        const Number value = x[pivots[k].column] = pivots[k].inverse * y[k];
        for (Index p = upper.starts[k]; p < upper.starts[k + 1]; ++p)
          y[upper.columns[p]] -= upper.values[p] * value;
      }
  }

  template class Factorization<double>;
  template class Factorization<Complex>;
} // namespace arcwave::internal
