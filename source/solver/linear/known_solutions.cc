#include "solver/linear/known_solutions.h"

#include "base/dense/blas.h"

namespace arcwave::internal
{
  namespace
  {
    constexpr Index most_kept = 3;

    /// A load that differs from a sum of others by less than this share is that sum, and one that
    /// differs by less than the second would magnify their errors.
    constexpr double same_within = 1e-10, independent_from = 0.01;

    /// Takes from a column its parts along orthonormal ones, and returns their amounts.
    Matrix
    remove_parts(const ConstView orthonormal, const View column)
    {
      Matrix amounts = product(orthonormal, Op::adjoint, column);
      multiply_add(-1, orthonormal, Op::none, amounts, column);
      return amounts;
    }
  } // namespace

  KnownSolutions::KnownSolutions(const Matrix &b, const Matrix &x)
    : loads(b.n_rows(), 0)
    , solutions(b.n_rows(), 0)
  {
    for (Index k = 0; k < std::min(b.n_columns(), most_kept); ++k)
      {
        Matrix       load(b.view().columns(k, 1)), solution(x.view().columns(k, 1));
        const double size = frobenius_norm(load.view());
        if (loads.n_columns() > 0)
          multiply_add(-1, solutions, Op::none, remove_parts(loads, load), solution);
        const double rest = frobenius_norm(load.view());
        if (!(rest > independent_from * size))
          continue;
        const Index last = loads.n_columns();
        loads.resize_columns(last + 1);
        solutions.resize_columns(last + 1);
        add(1 / rest, load, loads.view().columns(last, 1));
        add(1 / rest, solution, solutions.view().columns(last, 1));
      }
  }

  void
  KnownSolutions::substitute(const Matrix &b, Matrix &x) const
  {
    for (Index k = 0; k < b.n_columns() && loads.n_columns() > 0; ++k)
      {
        Matrix       rest(b.view().columns(k, 1));
        const Matrix amounts = remove_parts(loads, rest);
        if (frobenius_norm(rest.view()) < same_within * frobenius_norm(b.view().columns(k, 1)))
          copy(product(solutions, Op::none, amounts).view(), x.view().columns(k, 1));
      }
  }
} // namespace arcwave::internal
