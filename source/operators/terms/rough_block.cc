#include "operators/terms/rough_block.h"

#include "base/dense/blas.h"

namespace arcwave::internal
{
  namespace
  {
    using Given = RoughBlock::Given;

    /// op(a) b, over the rows that both have.
    SingleMatrix
    inner_products(const Given a, const Op op, const Given b)
    {
      const Index  n = std::min(a.n_rows, b.n_rows);
      SingleMatrix result(a.n_columns, b.n_columns);
      multiply(Single(1), a.rows(0, n), op, b.rows(0, n), Op::none, Single(0), result);
      return result;
    }

    /// y += a x, over the rows and columns that all have.
    void
    add_leading_product(const Given a, const Given x, const BasicView<Single> y)
    {
      const Index m = std::min(a.n_rows, y.n_rows), n = std::min(a.n_columns, x.n_rows);
      multiply(Single(1), a.rows(0, m).columns(0, n), Op::none, x.rows(0, n), Op::none, Single(1),
               y.rows(0, m));
    }
  } // namespace

  void
  RoughBlock::add_product(const Given             x_rows,
                          const Given             x_columns,
                          const BasicView<Single> y_rows,
                          const BasicView<Single> y_columns) const
  {
    if (right)
      {
        add_leading_product(left, inner_products(*right, Op::transpose, x_columns), y_rows);
        add_leading_product(*right, inner_products(left, Op::transpose, x_rows), y_columns);
        return;
      }
    const Index m = std::min(left.n_rows(), x_rows.n_rows),
                n = std::min(left.n_columns(), y_columns.n_rows);
    add_leading_product(left, x_columns, y_rows);
    multiply(Single(1), left.view().rows(0, m).columns(0, n), Op::transpose, x_rows.rows(0, m),
             Op::none, Single(1), y_columns.rows(0, n));
  }

  SingleMatrix
  RoughBlock::project(const Given row_basis, const Given column_basis) const
  {
    const SingleMatrix of_rows = inner_products(row_basis, Op::adjoint, left);
    SingleMatrix       of_columns;
    if (right)
      of_columns = inner_products(column_basis, Op::adjoint, *right);
    else
      {
        of_columns = SingleMatrix(column_basis.n_columns, left.n_columns());
        for (Index j = 0; j < std::min(column_basis.n_rows, left.n_columns()); ++j)
          for (Index k = 0; k < column_basis.n_columns; ++k)
            of_columns(k, j) = std::conj(column_basis(j, k));
      }
    SingleMatrix result(of_rows.n_rows(), of_columns.n_rows());
    multiply(Single(1), of_rows, Op::none, of_columns, Op::transpose, Single(0), result);
    return result;
  }
} // namespace arcwave::internal
