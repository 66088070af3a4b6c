#pragma once

// Dense products and triangular solves, through BLAS.

#include "base/dense/matrix.h"

#include <cstdint>

namespace arcwave::internal
{
  enum class Op : char
  {
    none      = 'N',
    transpose = 'T',
    adjoint   = 'C'
  };

  enum class Triangle
  {
    unit_lower,
    upper
  };

  /// c = alpha op(a) op(b) + beta c.
  void
  multiply(Complex alpha, ConstView a, Op op_a, ConstView b, Op op_b, Complex beta, View c);

  void
  multiply(Single                  alpha,
           BasicView<const Single> a,
           Op                      op_a,
           BasicView<const Single> b,
           Op                      op_b,
           Single                  beta,
           BasicView<Single>       c);

  void
  multiply(double                  alpha,
           BasicView<const double> a,
           Op                      op_a,
           BasicView<const double> b,
           Op                      op_b,
           double                  beta,
           BasicView<double>       c);

  /// c += alpha op(a) b. However `a` is stored, the arithmetic is in double precision, so the map
  /// from b to c is linear to the last digit, as Krylov methods need.
  void
  multiply_add(Complex alpha, ConstView a, Op op_a, ConstView b, View c);

  void
  multiply_add(Complex alpha, BasicView<const Single> a, Op op_a, ConstView b, View c);

  void
  multiply_add(Complex alpha, BasicView<const double> a, Op op_a, ConstView b, View c);

  void
  multiply_add(Complex alpha, BasicView<const float> a, Op op_a, ConstView b, View c);

  void
  multiply_add(Complex alpha, BasicView<const std::int32_t> a, Op op_a, ConstView b, View c);

  /// c += a op(b), where each row and column of the real b stands for `group` neighbouring columns
  /// of the other two. Theirs must follow each other without a gap, and may go on beyond those.
  void
  multiply_add_groups(ConstView a, BasicView<const double> b, Op op_b, Index group, View c);

  /// y_rows += alpha a x_columns and y_columns += alpha a^T x_rows: the action of an off-diagonal
  /// block of a symmetric matrix. `a` may have any of the types that multiply_add() takes.
  template <typename Number>
  void
  add_symmetric_pair(BasicView<const Number> a,
                     ConstView               x_rows,
                     ConstView               x_columns,
                     View                    y_rows,
                     View                    y_columns,
                     double                  alpha = 1);

  Matrix
  product(ConstView a, Op op_a, ConstView b, Op op_b = Op::none);

  SingleMatrix
  product(BasicView<const Single> a, Op op_a, BasicView<const Single> b, Op op_b = Op::none);

  RealMatrix
  product(BasicView<const double> a, Op op_a, BasicView<const double> b, Op op_b = Op::none);

  /// Adds a^H a, or else a a^H, to the upper triangle of `gram`.
  void
  add_gram(ConstView a, bool of_columns, View gram);

  void
  add_gram(BasicView<const Single> a, bool of_columns, BasicView<Single> gram);

  void
  add_gram(BasicView<const double> a, bool of_columns, BasicView<double> gram);

  /// b = op(t)^-1 b.
  void
  solve_triangular(ConstView t, Triangle triangle, Op op, View b);

  void
  solve_triangular(BasicView<const Single> t, Triangle triangle, Op op, BasicView<Single> b);

  void
  solve_triangular(BasicView<const double> t, Triangle triangle, Op op, BasicView<double> b);

  /// b = a^-1 b, by LU factors with partial pivoting.
  void
  solve_linear(Matrix a, View b);

  Matrix
  transposed(ConstView a);

  SingleMatrix
  transposed(BasicView<const Single> a);

  RealMatrix
  transposed(BasicView<const double> a);

  /// The transpose of selected_rows().
  void
  add_to_rows(ConstView values, const std::vector<Index> &rows, View sums);

  /// b += alpha a.
  void
  add(Complex alpha, ConstView a, View b);

  void
  set_zero(View a);

  double
  frobenius_norm(ConstView a);

  double
  frobenius_norm(BasicView<const double> a);

  std::vector<double>
  column_norms(ConstView a);

  double
  largest_magnitude(ConstView a);

  double
  largest_magnitude(BasicView<const Single> a);

  double
  largest_magnitude(BasicView<const double> a);

  bool
  has_real_entries(ConstView a);

  /// Entries of unit modulus and random phase. The same seed gives the same matrix on every rank.
  Matrix
  random_phases(Index n_rows, Index n_columns, Index seed);
} // namespace arcwave::internal
