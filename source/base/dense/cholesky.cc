#include "base/dense/cholesky.h"

#include "base/dense/lapack.h"

namespace arcwave::internal
{
  namespace
  {
    /// The rows that one task takes in a substitution.
    constexpr Index strip = 768;
  } // namespace

  std::optional<Cholesky>
  Cholesky::of(const SymmetricMatrix<Complex> &matrix)
  {
    const Index n = matrix.n_rows();
    Cholesky    result;
    result.sign = matrix.column(0)[0].real() < 0 ? -1 : 1;
    result.panels.resize((n + width - 1) / width);
    parallel_for(result.panels.size(), [&](const Index k) {
      const Index end   = std::min(n, (k + 1) * width);
      RealMatrix &panel = result.panels[k] = RealMatrix(end, end - k * width);
      for (Index j = k * width; j < end; ++j)
        for (Index i = 0; i <= j; ++i)
          panel(i, j - k * width) = result.sign * matrix.column(j)[i].real();
    });

    for (Index k = 0; k < result.panels.size(); ++k)
      {
        const BasicView<double> panel    = result.panels[k].view();
        const BasicView<double> above    = panel.rows(0, k * width),
                                diagonal = panel.rows(k * width, panel.n_columns);
        multiply(-1., above, Op::transpose, above, Op::none, 1., diagonal);
        int info = 0;
        dpotrf_("U", Fortran(diagonal.n_rows), diagonal.data, leading(diagonal), &info, 1);
        if (info != 0)
          return {};
        parallel_for(result.panels.size() - k - 1, [&](const Index i) {
          result.substitute_down(k, result.panels[k + 1 + i].view());
        });
      }
    return result;
  }

  void
  Cholesky::substitute_down(const Index k, const BasicView<double> b) const
  {
    const Index first = k * width, n = panels[k].n_columns();
    const auto  update = [&](const Index begin, const Index end) {
      multiply(-1., panels[k].view().rows(0, first).columns(begin, end - begin), Op::transpose,
                b.rows(0, first), Op::none, 1., b.rows(first + begin, end - begin));
    };
    if (first > strip && b.n_columns < width)
      parallel_for_ranges(n, width / 4, update);
    else
      update(0, n);
    solve_triangular(panels[k].view().rows(first, n), Triangle::upper, Op::transpose,
                     b.rows(first, n));
  }

  void
  Cholesky::solve(const View b, const bool /*transpose*/) const
  {
    // The real parts, and then the imaginary ones if there are any.
    bool is_real = true;
    for (Index j = 0; j < b.n_columns; ++j)
      is_real = is_real && std::all_of(b.column(j), b.column(j) + b.n_rows,
                                       [](const Complex z) { return z.imag() == 0; });
    RealMatrix parts(b.n_rows, is_real ? b.n_columns : 2 * b.n_columns);
    for (Index j = 0; j < parts.n_columns(); ++j)
      for (Index i = 0; i < b.n_rows; ++i)
        parts(i, j) = j < b.n_columns ? b(i, j).real() : b(i, j - b.n_columns).imag();
    parallel_for_ranges(parts.n_columns(), width, [&](const Index begin, const Index end) {
      const BasicView<double> x = parts.view().columns(begin, end - begin);
      for (Index k = 0; k < panels.size(); ++k)
        substitute_down(k, x);
      for (Index k = panels.size(); k-- > 0;)
        {
          const BasicView<double> own = x.rows(k * width, panels[k].n_columns());
          solve_triangular(panels[k].view().rows(k * width, own.n_rows), Triangle::upper, Op::none,
                           own);
          parallel_for_ranges(k * width, strip, [&](const Index top, const Index bottom) {
            multiply(-1., panels[k].view().rows(top, bottom - top), Op::none, own, Op::none, 1.,
                     x.rows(top, bottom - top));
          });
        }
    });
    for (Index j = 0; j < b.n_columns; ++j)
      for (Index i = 0; i < b.n_rows; ++i)
        b(i, j) = sign * Complex(parts(i, j), is_real ? 0 : parts(i, b.n_columns + j));
  }

  Index
  Cholesky::n_bytes() const
  {
    Index n = 0;
    for (const RealMatrix &panel : panels)
      n += panel.n_bytes();
    return n;
  }

  template <typename Number>
  bool
  factor_symmetric(const BasicView<Number> a, const double least_pivot)
  {
    // Below this size, BLAS gains nothing.
    constexpr Index smallest_split = 12;
    // Strips stop at the diagonal, so narrow ones waste little. BLAS is near its best with these.
    constexpr Index columns_at_once = 64;
    const Index     n = a.n_rows, m = n / 2;
    if (n >= smallest_split)
      {
        const BasicView<Number> first  = a.rows(0, m).columns(0, m),
                                corner = a.rows(0, m).columns(m, n - m),
                                rest   = a.rows(m, n - m).columns(m, n - m);
        if (!factor_symmetric(first, least_pivot))
          return false;
        const auto for_each_strip = [&](const auto &body) {
          if (n - m <= columns_at_once)
            body(0, n - m);
          else
            parallel_for_ranges(n - m, columns_at_once, body);
        };
        for_each_strip([&](const Index begin, const Index end) {
          solve_triangular(first, Triangle::upper, Op::transpose,
                           corner.columns(begin, end - begin));
        });
        for_each_strip([&](const Index begin, const Index end) {
          multiply(-1., corner.columns(0, end), Op::transpose, corner.columns(begin, end - begin),
                   Op::none, 1., rest.rows(0, end).columns(begin, end - begin));
        });
        return factor_symmetric(rest, least_pivot);
      }
    for (Index j = 0; j < n; ++j)
      for (Index i = 0; i <= j; ++i)
        {
          Number entry = a(i, j);
          for (Index k = 0; k < i; ++k)
            entry -= a(k, i) * a(k, j);
          if (i == j && !((std::is_same_v<Number, double> ? std::real(entry) : std::abs(entry)) >
                          least_pivot))
            return false;
          a(i, j) = i < j ? entry / a(i, i) : std::sqrt(entry);
        }
    return true;
  }

  template bool
  factor_symmetric(BasicView<double>, double);
  template bool
  factor_symmetric(View, double);
} // namespace arcwave::internal
