#include "base/dense/lu.h"

#include "base/dense/blas.h"
#include "base/dense/lapack.h"
#include "base/parallel/threads.h"

namespace arcwave::internal
{
  namespace
  {
    template <typename Number>
    void
    exchange_rows(const BasicView<Number>   a,
                  const std::vector<Index> &pivots,
                  const Index               begin,
                  const Index               end)
    {
      for (Index j = 0; j < a.n_columns; ++j)
        for (Index i = begin; i < end; ++i)
          std::swap(a(i, j), a(pivots[i], j));
    }

    template <typename Number>
    void
    substitute_plainly(const BasicView<const Number> t,
                       const Triangle                triangle,
                       const Op                      op,
                       Complex                      *b)
    {
      const Index n         = t.n_rows;
      const bool  downwards = (triangle == Triangle::unit_lower) == (op == Op::none);
      for (Index step = 0; step < n; ++step)
        {
          const Index j = downwards ? step : n - 1 - step;
          if (triangle == Triangle::upper)
            b[j] /= Complex(t(j, j));
          for (Index i = downwards ? j + 1 : 0; i < (downwards ? n : j); ++i)
            b[i] -= Complex(op == Op::none ? t(i, j) : t(j, i)) * b[j];
        }
    }

    /// b = op(t)^-1 b, by blocks so that nearly all the work is in products.
    template <typename Number>
    void
    substitute(const BasicView<const Number> t, const Triangle triangle, const Op op, const View b)
    {
      const Index n = t.n_rows;
      if (b.n_columns == 1 && n <= 12)
        return substitute_plainly(t, triangle, op, b.data);
      if (b.n_columns != 1 && n <= 64)
        return solve_triangular(Matrix(t), triangle, op, b);

      const Index half  = n / 2;
      const bool  lower = triangle == Triangle::unit_lower;
      const auto  coupling =
        lower ? t.rows(half, n - half).columns(0, half) : t.rows(0, half).columns(half, n - half);
      std::pair first(t.rows(0, half).columns(0, half), b.rows(0, half));
      std::pair second(t.rows(half, n - half).columns(half, n - half), b.rows(half, n - half));
      if (lower != (op == Op::none))
        std::swap(first, second);

      substitute(first.first, triangle, op, first.second);
      constexpr Index grain = 512;
      if (second.second.n_rows <= grain)
        multiply_add(-1, coupling, op, first.second, second.second);
      else
        parallel_for_ranges(
          second.second.n_rows, grain / 2, [&](const Index begin, const Index end) {
            multiply_add(-1,
                         op == Op::none ? coupling.rows(begin, end - begin) :
                                          coupling.columns(begin, end - begin),
                         op, first.second, second.second.rows(begin, end - begin));
          });
      substitute(second.first, triangle, op, second.second);
    }
  } // namespace

  template <typename Number>
  LU<Number>::LU(BasicMatrix<Number> matrix)
    : factors(std::move(matrix))
    , pivots(factors.n_rows())
  {
    const Index n        = factors.n_rows();
    const Index n_panels = (n + panel_width - 1) / panel_width;
    if (n_panels > 0)
      parallel_for(1, [&](const Index k) { factor_panel(k); });

    // The next panel comes first, so that it is factored while the others are being updated.
    for (Index k = 0; k < n_panels; ++k)
      parallel_for(n_panels - k - 1, [&](const Index i) {
        update_panel(k, k + 1 + i);
        if (i == 0)
          factor_panel(k + 1);
      });
    parallel_for(n_panels, [&](const Index k) {
      exchange_rows(panel(k), pivots, std::min(n, (k + 1) * panel_width), n);
    });
  }

  template <typename Number>
  BasicView<Number>
  LU<Number>::panel(const Index k)
  {
    return factors.view().columns(k * panel_width,
                                  std::min(panel_width, factors.n_rows() - k * panel_width));
  }

  template <typename Number>
  void
  LU<Number>::factor_panel(const Index k)
  {
    const Index             first = k * panel_width;
    const BasicView<Number> a     = panel(k).rows(first, factors.n_rows() - first);
    std::vector<int>        local(a.n_columns);
    // A zero pivot needs no report here: it makes the solution non-finite, which the solver checks.
    int info = 0;
    if constexpr (std::is_same_v<Number, Single>)
      cgetrf_(Fortran(a.n_rows), Fortran(a.n_columns), a.data, leading(a), local.data(), &info);
    else
      zgetrf_(Fortran(a.n_rows), Fortran(a.n_columns), a.data, leading(a), local.data(), &info);
    for (Index i = 0; i < local.size(); ++i)
      pivots[first + i] = first + local[i] - 1;
  }

  template <typename Number>
  void
  LU<Number>::update_panel(const Index k, const Index target)
  {
    const Index             first   = k * panel_width;
    const Index             last    = first + panel_width;
    const Index             n_below = factors.n_rows() - last;
    const BasicView<Number> a       = panel(target);
    exchange_rows(a, pivots, first, last);
    solve_triangular(panel(k).rows(first, panel_width), Triangle::unit_lower, Op::none,
                     a.rows(first, panel_width));
    multiply(Number(-1), panel(k).rows(last, n_below), Op::none, a.rows(first, panel_width),
             Op::none, Number(1), a.rows(last, n_below));
  }

  template <typename Number>
  void
  LU<Number>::solve(const View b, const bool transpose) const
  {
    const Index n = factors.n_rows();
    parallel_for_ranges(b.n_columns, 64, [&](const Index begin, const Index end) {
      const View part = b.columns(begin, end - begin);
      if (!transpose)
        {
          exchange_rows(part, pivots, 0, n);
          substitute(factors.view(), Triangle::unit_lower, Op::none, part);
          substitute(factors.view(), Triangle::upper, Op::none, part);
          return;
        }
      substitute(factors.view(), Triangle::upper, Op::transpose, part);
      substitute(factors.view(), Triangle::unit_lower, Op::transpose, part);
      for (Index j = 0; j < part.n_columns; ++j)
        for (Index i = n; i-- > 0;)
          std::swap(part(i, j), part(pivots[i], j));
    });
  }

  template <typename Number>
  void
  LU<Number>::solve_in_own_precision(const View b) const
  {
    BasicMatrix<Number> x(b);
    solve_as_held(x);
    copy(x.view(), b);
  }

  template <typename Number>
  void
  LU<Number>::solve_as_held(const BasicView<Number> b) const
  {
    exchange_rows(b, pivots, 0, pivots.size());
    solve_triangular(factors.view(), Triangle::unit_lower, Op::none, b);
    solve_triangular(factors.view(), Triangle::upper, Op::none, b);
  }

  template class LU<Complex>;
  template class LU<Single>;
} // namespace arcwave::internal
