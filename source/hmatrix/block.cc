#include "hmatrix/block.h"

namespace arcwave::internal::hmatrix
{
  namespace
  {
    /// Larger terms stay in double precision, whatever the accuracy.
    constexpr double largest_single_term = 1e-4;

    /// The leading rows of a factor that are not negligible beside its partner. Each term is split
    /// evenly between the two, which keeps both in the range of a float.
    Matrix
    trimmed(const ConstView factor, const ConstView partner, const double negligible)
    {
      const std::vector<double> norms = column_norms(factor), weights = column_norms(partner);
      Index                     n = factor.n_rows;
      for (; n > 1; --n)
        {
          double sum = 0;
          for (Index k = 0; k < factor.n_columns; ++k)
            sum += square(weights[k]) * dot(factor(n - 1, k), factor(n - 1, k));
          if (!(sum < square(negligible)))
            break;
        }
      Matrix result(n, factor.n_columns);
      for (Index k = 0; k < factor.n_columns; ++k)
        add(norms[k] > 0 ? std::sqrt(weights[k] / norms[k]) : 0, factor.rows(0, n).columns(k, 1),
            result.view().columns(k, 1));
      return result;
    }

    /// The leading terms beyond which none is larger than `size`.
    Index
    n_terms_above(const ConstView left, const ConstView right, const double size)
    {
      Index n = left.n_columns;
      while (n > 0 &&
             frobenius_norm(left.columns(n - 1, 1)) * frobenius_norm(right.columns(n - 1, 1)) <=
               size)
        --n;
      return n;
    }
  } // namespace

  Block::Block(const ConstView entries, const double negligible)
    : dense(entries, negligible)
  {}

  Block::Block(const LowRank &all, const std::array<Index, 2> shape, const double accuracy)
  {
    const ConstView left  = all.left.view().rows(0, shape[0]),
                    right = all.right.view().rows(0, shape[1]);
    // Entries are stored in double precision less often than factors are.
    if (2 * left.n_columns * (shape[0] + shape[1]) >= 3 * shape[0] * shape[1])
      {
        dense = {product(left, Op::none, right, Op::transpose), accuracy / 2};
        return;
      }

    const Index n = n_terms_above(
      left, right, std::min(accuracy / std::numeric_limits<float>::epsilon(), largest_single_term));
    products.push_back({{left.columns(0, n), CompactMatrix::Precision::full},
                        {right.columns(0, n), CompactMatrix::Precision::full}});
    const ConstView a = left.columns(n, left.n_columns - n), b = right.columns(n, a.n_columns);
    products.push_back({{trimmed(a, b, accuracy / 2).view(), CompactMatrix::Precision::single},
                        {trimmed(b, a, accuracy / 2).view(), CompactMatrix::Precision::single}});
  }

  Index
  Block::n_rows() const
  {
    return products.empty() ? dense.n_rows() : products[0].left.n_rows();
  }

  Index
  Block::n_columns() const
  {
    return products.empty() ? dense.n_columns() : products[0].right.n_rows();
  }

  void
  Block::add_symmetric_pair(const ConstView x_rows,
                            const ConstView x_columns,
                            const View      y_rows,
                            const View      y_columns) const
  {
    dense.add_symmetric_pair(x_rows, x_columns, y_rows, y_columns);
    for (const auto &[left, right] : products)
      {
        Matrix from_rows(left.n_columns(), x_rows.n_columns), from_columns = from_rows;
        right.add_product(1, Op::transpose, x_columns, from_columns);
        left.add_symmetric_pair(x_rows, from_columns, y_rows, from_rows);
        right.add_product(1, Op::none, from_rows, y_columns);
      }
  }

  template <typename Number>
  void
  Block::copy_to(const BasicView<Number> out) const
  {
    dense.copy_to(out);
    for (const Product &terms : products)
      multiply(Number(1), terms.left.as<Number>(), Op::none, terms.right.as<Number>(),
               Op::transpose, Number(1),
               out.rows(0, std::min(terms.left.n_rows(), out.n_rows))
                 .columns(0, std::min(terms.right.n_rows(), out.n_columns)));
  }

  template <typename Number>
  PlainBlock<Number>
  Block::plain(const std::array<Index, 2> shape, const double negligible) const
  {
    if (products.empty() || negligible < largest_single_term)
      {
        BasicMatrix<Number> entries(shape[0], shape[1]);
        copy_to(entries.view());
        return {std::move(entries), {}};
      }

    const Matrix all_left  = products[0].left.as<Complex>(),
                 all_right = products[0].right.as<Complex>();
    const Index     n      = n_terms_above(all_left, all_right, negligible);
    const ConstView left   = all_left.view().rows(0, std::min(shape[0], n_rows())).columns(0, n),
                    right = all_right.view().rows(0, std::min(shape[1], n_columns())).columns(0, n);
    return {BasicMatrix<Number>(trimmed(left, right, negligible).view()),
            BasicMatrix<Number>(trimmed(right, left, negligible).view())};
  }

  Index
  Block::n_bytes() const
  {
    Index n = dense.n_bytes();
    for (const auto &[left, right] : products)
      n += left.n_bytes() + right.n_bytes();
    return n;
  }

  template void Block::copy_to(BasicView<double>) const;
  template void Block::copy_to(BasicView<Single>) const;
  template void Block::copy_to(View) const;
  template PlainBlock<double>
  Block::plain(std::array<Index, 2>, double) const;
  template PlainBlock<Single>
  Block::plain(std::array<Index, 2>, double) const;
  template PlainBlock<Complex>
  Block::plain(std::array<Index, 2>, double) const;
} // namespace arcwave::internal::hmatrix
