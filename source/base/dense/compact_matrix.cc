#include "base/dense/compact_matrix.h"

#include "base/vectorized.h"

#include <limits>

namespace arcwave::internal
{
  namespace
  {
    template <typename Number>
    ARCWAVE_VECTORIZED void
    round_to_steps(const BasicView<const Number> given,
                   const double                  step,
                   const BasicView<std::int32_t> whole)
    {
      const double steps = 1 / step;
      for (Index j = 0; j < given.n_columns; ++j)
        for (Index i = 0; i < given.n_rows; ++i)
          {
            const double entry = std::real(given(i, j));
            whole(i, j) = static_cast<std::int32_t>(steps * entry + std::copysign(0.5, entry));
          }
    }
  } // namespace

  CompactMatrix::Precision
  CompactMatrix::precision_for(const double largest_entry, const double negligible)
  {
    return largest_entry * std::numeric_limits<float>::epsilon() / 2 <= negligible ?
             Precision::single :
             Precision::full;
  }

  template <typename Number>
  CompactMatrix::CompactMatrix(const BasicView<const Number> given, const double negligible)
  {
    const double    largest = largest_magnitude(given);
    const Precision precision =
      std::is_same_v<Number, Single> ? Precision::single : precision_for(largest, negligible);
    constexpr int n_bits = std::numeric_limits<std::int32_t>::digits;
    // The largest entry must not be rounded up to the next power of 2.
    const double step = std::exp2(std::logb(largest * (1 + std::exp2(-n_bits))) + 1 - n_bits);
    if (precision == Precision::single || !(step / 2 <= negligible) || !is_real(given))
      *this = {given, precision};
    else
      round_to_steps(
        given, unit = step,
        entries.emplace<BasicMatrix<std::int32_t>>(given.n_rows, given.n_columns).view());
  }

  template CompactMatrix::CompactMatrix(BasicView<const double>, double);
  template CompactMatrix::CompactMatrix(BasicView<const Single>, double);
  template CompactMatrix::CompactMatrix(ConstView, double);

  void
  CompactMatrix::add_product(const Complex   alpha,
                             const Op        op,
                             const ConstView x,
                             const View      y) const
  {
    visit([&](const auto a) {
      const bool  is_plain = op == Op::none;
      const Index m        = std::min(a.n_rows, is_plain ? y.n_rows : x.n_rows),
                  n        = std::min(a.n_columns, is_plain ? x.n_rows : y.n_rows);
      if (m > 0 && n > 0)
        multiply_add(unit * alpha, a.rows(0, m).columns(0, n), op, x.rows(0, is_plain ? n : m),
                     y.rows(0, is_plain ? m : n));
    });
  }

  void
  CompactMatrix::add_symmetric_pair(const ConstView x_rows,
                                    const ConstView x_columns,
                                    const View      y_rows,
                                    const View      y_columns) const
  {
    visit([&](const auto a) {
      const Index m = std::min(a.n_rows, x_rows.n_rows),
                  n = std::min(a.n_columns, x_columns.n_rows);
      if (m > 0 && n > 0)
        internal::add_symmetric_pair(a.rows(0, m).columns(0, n), x_rows.rows(0, m),
                                     x_columns.rows(0, n), y_rows.rows(0, m), y_columns.rows(0, n),
                                     unit);
    });
  }

  void
  CompactInterpolation::add_expanded(const ConstView on_skeleton, const View on_all) const
  {
    Matrix on_rest(rest.size(), on_all.n_columns);
    of_rest.add_product(1, Op::none, on_skeleton, on_rest);
    add_to_rows(on_rest, rest, on_all);
    add_to_rows(on_skeleton, skeleton, on_all);
  }

  void
  CompactInterpolation::add_restricted(const ConstView on_all, const View on_skeleton) const
  {
    add(1, selected_rows(on_all, skeleton), on_skeleton);
    of_rest.add_product(1, Op::transpose, selected_rows(on_all, rest), on_skeleton);
  }
} // namespace arcwave::internal
