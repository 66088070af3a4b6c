#include "base/dense/symmetric_factors.h"

#include "base/parallel/threads.h"

namespace arcwave::internal
{
  namespace
  {
    /// Below this size, BLAS gains nothing.
    constexpr Index smallest_split = 12;
    /// The diagonal blocks are stored whole, so they should be a small share of the matrix. BLAS is
    /// near its best with the highest strips.
    constexpr Index usual_strips = 8, least_height = 32, most_height = 192;
    /// The columns of a strip that one thread takes in a substitution.
    constexpr Index columns_at_once = 512;

    /// J a
    template <typename Number>
    BasicMatrix<std::remove_const_t<Number>>
    with_signs(const double *signs, const BasicView<Number> a)
    {
      BasicMatrix<std::remove_const_t<Number>> result(a);
      for (Index j = 0; j < a.n_columns; ++j)
        for (Index i = 0; i < a.n_rows; ++i)
          result(i, j) *= static_cast<RealPart<std::remove_const_t<Number>>>(signs[i]);
      return result;
    }

    /// Turns the rows of A beside a factored diagonal block into those of U.
    template <typename Number>
    void
    divide_rows(const BasicView<Number> diagonal,
                const double           *signs,
                const BasicView<Number> beside)
    {
      solve_triangular(diagonal, Triangle::upper, Op::transpose, beside);
      if constexpr (std::is_floating_point_v<Number>)
        copy(with_signs(signs, beside).view(), beside);
    }

    template <typename Number>
    void
    factor_in_place(const BasicView<Number> a, const RealPart<Number> least_pivot, double *signs)
    {
      const Index n = a.n_rows, m = n / 2;
      if (n >= smallest_split)
        {
          const BasicView<Number> first  = a.rows(0, m).columns(0, m),
                                  corner = a.rows(0, m).columns(m, n - m),
                                  rest   = a.rows(m, n - m).columns(m, n - m);
          factor_in_place(first, least_pivot, signs);
          divide_rows(first, signs, corner);
          multiply(Number(-1), with_signs(signs, corner), Op::transpose, corner, Op::none,
                   Number(1), rest);
          return factor_in_place(rest, least_pivot, signs + m);
        }

      for (Index j = 0; j < n; ++j)
        for (Index i = 0; i <= j; ++i)
          {
            Number entry = a(i, j);
            for (Index k = 0; k < i; ++k)
              entry -= static_cast<RealPart<Number>>(signs[k]) * a(k, i) * a(k, j);
            if (i == j)
              signs[j] = std::is_floating_point_v<Number> && !(std::real(entry) > 0) ? -1 : 1;
            entry *= static_cast<RealPart<Number>>(signs[i]);
            a(i, j) =
              i < j ? entry / a(i, i) :
                      std::sqrt(std::norm(entry) > least_pivot * least_pivot ? entry :
                                                                               Number(least_pivot));
          }
    }
  } // namespace

  template <typename Number>
  std::vector<double>
  factor_symmetric(const BasicView<Number> a, const double least_pivot)
  {
    std::vector<double> signs(a.n_rows);
    factor_in_place(a, static_cast<RealPart<Number>>(least_pivot), signs.data());
    return signs;
  }

  template <typename Number>
  UpperStrips<Number>::UpperStrips(const Index n, Communicator given)
    : ranks(std::move(given))
    , size(n)
    , height(std::clamp(n / usual_strips / least_height * least_height, least_height, most_height))
    , strips((n + height - 1) / height)
  {
    for (Index k = 0; k < strips.size(); ++k)
      if (ranks.owns(k))
        strips[k] = BasicMatrix<Number>(std::min(height, n - k * height), n - k * height);
  }

  template <typename Number>
  void
  UpperStrips<Number>::add(const BasicView<const Number> block, const Index row, const Index column)
  {
    for (Index k = row / height; k * height < row + block.n_rows; ++k)
      {
        const Index first = k * height, begin = std::max(first, row),
                    end = std::min(first + height, row + block.n_rows);
        for (Index j = std::max(first, column); ranks.owns(k) && j < column + block.n_columns; ++j)
          for (Index i = begin; i < end; ++i)
            strips[k](i - first, j - first) += block(i - row, j - column);
      }
  }

  template <typename Number>
  SymmetricFactors::SymmetricFactors(UpperStrips<Number>            matrix,
                                     const CompactMatrix::Precision precision)
    : ranks(matrix.ranks)
    , height(matrix.height)
    , strips(matrix.strips.size())
  {
    const auto factor = [&](const Index k) {
      const BasicView<Number> rows = matrix.strips[k], diagonal = rows.columns(0, rows.n_rows),
                              beside = rows.columns(rows.n_rows, rows.n_columns - rows.n_rows);
      Strip &strip                   = strips[k];
      strip.signs                    = factor_symmetric(diagonal, rounded_pivot<Number>);
      divide_rows(diagonal, strip.signs.data(), beside);
      BasicMatrix<Number> inverse = identity_matrix<Number>(rows.n_rows);
      solve_triangular(diagonal, Triangle::upper, Op::none, inverse);
      strip.inverse = {inverse.view(), precision};
      for (Index first = 0; first < beside.n_columns; first += columns_at_once)
        strip.beside.emplace_back(
          beside.columns(first, std::min(columns_at_once, beside.n_columns - first)), precision);
    };
    if (!strips.empty() && ranks.owns(0))
      parallel_for(1, factor);

    for (Index k = 0; k + 1 < strips.size(); ++k)
      {
        const BasicMatrix<Number> done = [&] {
          BasicMatrix<Number> rows = ranks.owns(k) ?
                                       std::move(matrix.strips[k]) :
                                       BasicMatrix<Number>(height, matrix.size - k * height);
          strips[k].signs.resize(height);
          ranks.broadcast(rows.data(), rows.n_bytes(), ranks.owner(k));
          ranks.broadcast(strips[k].signs.data(), height * sizeof(double), ranks.owner(k));
          return rows;
        }();
        // The next strip comes first, so that it is factored while the others are being updated.
        parallel_for(strips.size() - k - 1, [&](const Index i) {
          if (!ranks.owns(k + 1 + i))
            return;
          BasicMatrix<Number>          &later = matrix.strips[k + 1 + i];
          const BasicView<const Number> above =
            done.view().columns((i + 1) * height, later.n_columns());
          multiply(Number(-1), with_signs(strips[k].signs.data(), above.columns(0, later.n_rows())),
                   Op::transpose, above, Op::none, Number(1), later);
          if (i == 0)
            factor(k + 1);
        });
      }
  }

  void
  SymmetricFactors::solve(const View b) const
  {
    const auto rows_of = [&](const Index k) {
      return b.rows(k * height, std::min(height, b.n_rows - k * height));
    };
    // Those of part i of what lies beside strip k.
    const auto later_rows = [&](const Index k, const Index i) {
      return b.rows((k + 1) * height + i * columns_at_once, strips[k].beside[i].n_columns());
    };

    for (Index k = 0; k < strips.size(); ++k)
      {
        Matrix given(rows_of(k)), solved(given.n_rows(), b.n_columns);
        ranks.sum(given);
        if (!ranks.owns(k))
          continue;
        strips[k].inverse.add_product(1, Op::transpose, given, solved);
        parallel_for(strips[k].beside.size(), [&](const Index i) {
          strips[k].beside[i].add_product(-1, Op::transpose, solved, later_rows(k, i));
        });
        copy(with_signs(strips[k].signs.data(), solved.view()).view(), rows_of(k));
      }

    for (Index k = strips.size(); k-- > 0;)
      {
        Matrix solved(rows_of(k).n_rows, b.n_columns);
        if (ranks.owns(k))
          {
            parallel_accumulate(
              strips[k].beside.size(), rows_of(k), [&](const Index i, const View sum) {
                strips[k].beside[i].add_product(-1, Op::none, later_rows(k, i), sum);
              });
            strips[k].inverse.add_product(1, Op::none, rows_of(k), solved);
          }
        ranks.broadcast(solved.data(), solved.n_bytes(), ranks.owner(k));
        copy(solved.view(), rows_of(k));
      }
  }

  Index
  SymmetricFactors::n_bytes() const
  {
    Index n = 0;
    for (const Strip &strip : strips)
      {
        n += strip.inverse.n_bytes();
        for (const CompactMatrix &part : strip.beside)
          n += part.n_bytes();
      }
    return n;
  }

  template std::vector<double>
  factor_symmetric(BasicView<double>, double);
  template std::vector<double>
  factor_symmetric(BasicView<Single>, double);
  template std::vector<double>
  factor_symmetric(View, double);
  template struct UpperStrips<double>;
  template struct UpperStrips<Single>;
  template struct UpperStrips<Complex>;
  template SymmetricFactors::SymmetricFactors(UpperStrips<double>, CompactMatrix::Precision);
  template SymmetricFactors::SymmetricFactors(UpperStrips<Single>, CompactMatrix::Precision);
  template SymmetricFactors::SymmetricFactors(UpperStrips<Complex>, CompactMatrix::Precision);
} // namespace arcwave::internal
