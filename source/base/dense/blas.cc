#include "base/dense/blas.h"

#include "base/dense/lapack.h"
#include "base/dense/streaming.h"
#include "base/invariant.h"
#include "base/vectorized.h"

#include <array>
#include <random>

namespace arcwave::internal
{
  namespace
  {
    /// For more, BLAS repays the packing of the matrix.
    constexpr Index most_streamed_real_vectors = 6;

    template <typename Number, typename Gemm>
    void
    call_gemm(Gemm                          gemm,
              const Number                  alpha,
              const BasicView<const Number> a,
              const Op                      op_a,
              const BasicView<const Number> b,
              const Op                      op_b,
              const Number                  beta,
              const BasicView<Number>       c)
    {
      const auto flag_a = static_cast<char>(op_a);
      const auto flag_b = static_cast<char>(op_b);
      gemm(&flag_a, &flag_b, Fortran(c.n_rows), Fortran(c.n_columns),
           Fortran(op_a == Op::none ? a.n_columns : a.n_rows), &alpha, a.data, leading(a), b.data,
           leading(b), &beta, c.data, leading(c), 1, 1);
    }

    template <typename Number, typename Trsm>
    void
    call_trsm(Trsm                          trsm,
              const BasicView<const Number> t,
              const Triangle                triangle,
              const Op                      op,
              const BasicView<Number>       b)
    {
      const bool   upper = triangle == Triangle::upper;
      const auto   flag  = static_cast<char>(op);
      const Number one   = 1;
      trsm("L", upper ? "U" : "L", &flag, upper ? "N" : "U", Fortran(b.n_rows),
           Fortran(b.n_columns), &one, t.data, leading(t), b.data, leading(b), 1, 1, 1, 1);
    }

    template <typename Number, typename Update>
    void
    call_rank_update(Update                        update,
                     const BasicView<const Number> a,
                     const bool                    of_columns,
                     const BasicView<Number>       gram)
    {
      const double one = 1;
      update("U", of_columns ? "C" : "N", Fortran(gram.n_rows),
             Fortran(of_columns ? a.n_rows : a.n_columns), &one, a.data, leading(a), &one,
             gram.data, leading(gram), 1, 1);
    }

    /// Does the product by streaming if it has too few vectors for BLAS to pay for packing the
    /// matrix.
    template <typename Number>
    bool
    streamed(const Complex                 alpha,
             const BasicView<const Number> a,
             const Op                      op_a,
             const ConstView               b,
             const View                    c)
    {
      if (b.n_columns > 3 || op_a == Op::adjoint)
        return false;
      for (Index j = 0; j < b.n_columns; ++j)
        stream_product(a, op_a == Op::none ?
                            StreamedVectors{alpha, nullptr, b.column(j), c.column(j), nullptr} :
                            StreamedVectors{alpha, b.column(j), nullptr, nullptr, c.column(j)});
      return true;
    }

    /// Calls body(tile, first row, first column) with each tile in a buffer that stays in the
    /// cache.
    template <typename Number, typename Body>
    void
    for_each_widened_tile(const BasicView<const Number> a, const Body &body)
    {
      Matrix buffer(std::min<Index>(a.n_rows, 256), std::min<Index>(a.n_columns, 128));
      for (Index j = 0; j < a.n_columns; j += buffer.n_columns())
        for (Index i = 0; i < a.n_rows; i += buffer.n_rows())
          {
            const View tile = buffer.view()
                                .rows(0, std::min(buffer.n_rows(), a.n_rows - i))
                                .columns(0, std::min(buffer.n_columns(), a.n_columns - j));
            copy(a.rows(i, tile.n_rows).columns(j, tile.n_columns), tile);
            body(tile, i, j);
          }
    }

    template <typename Number>
    void
    multiply_add_widened(const Complex                 alpha,
                         const BasicView<const Number> a,
                         const Op                      op_a,
                         const ConstView               b,
                         const View                    c)
    {
      if (streamed(alpha, a, op_a, b, c))
        return;
      for_each_widened_tile(a, [&](const ConstView tile, const Index i, const Index j) {
        if (op_a == Op::none)
          multiply(alpha, tile, op_a, b.rows(j, tile.n_columns), Op::none, 1,
                   c.rows(i, tile.n_rows));
        else
          multiply(alpha, tile, op_a, b.rows(i, tile.n_rows), Op::none, 1,
                   c.rows(j, tile.n_columns));
      });
    }

    template <typename Number>
    void
    add_widened_pair(const BasicView<const Number> a,
                     const ConstView               x_rows,
                     const ConstView               x_columns,
                     const View                    y_rows,
                     const View                    y_columns)
    {
      if (x_rows.n_columns == 1)
        return stream_product(a, {1, x_rows.data, x_columns.data, y_rows.data, y_columns.data});
      for_each_widened_tile(a, [&](const ConstView tile, const Index i, const Index j) {
        add_symmetric_pair(tile, x_rows.rows(i, tile.n_rows), x_columns.rows(j, tile.n_columns),
                           y_rows.rows(i, tile.n_rows), y_columns.rows(j, tile.n_columns));
      });
    }
  } // namespace

  void
  multiply(const Complex   alpha,
           const ConstView a,
           const Op        op_a,
           const ConstView b,
           const Op        op_b,
           const Complex   beta,
           const View      c)
  {
    call_gemm(zgemm_, alpha, a, op_a, b, op_b, beta, c);
  }

  void
  multiply(const Single                  alpha,
           const BasicView<const Single> a,
           const Op                      op_a,
           const BasicView<const Single> b,
           const Op                      op_b,
           const Single                  beta,
           const BasicView<Single>       c)
  {
    call_gemm(cgemm_, alpha, a, op_a, b, op_b, beta, c);
  }

  void
  multiply(const double                  alpha,
           const BasicView<const double> a,
           const Op                      op_a,
           const BasicView<const double> b,
           const Op                      op_b,
           const double                  beta,
           const BasicView<double>       c)
  {
    call_gemm(dgemm_, alpha, a, op_a, b, op_b, beta, c);
  }

  void
  multiply_add_groups(const ConstView               a,
                      const BasicView<const double> b,
                      const Op                      op_b,
                      const Index                   group,
                      const View                    c)
  {
    const Index height = 2 * group * a.n_rows, inner = op_b == Op::none ? b.n_rows : b.n_columns,
                outer = op_b == Op::none ? b.n_columns : b.n_rows;
    ARCWAVE_ASSERT(a.stride == a.n_rows && c.stride == a.n_rows && group * inner <= a.n_columns &&
                   group * outer <= c.n_columns);
    multiply(1., {reinterpret_cast<const double *>(a.data), height, inner, height}, Op::none, b,
             op_b, 1., {reinterpret_cast<double *>(c.data), height, outer, height});
  }

  void
  multiply_add(const Complex                 alpha,
               const BasicView<const Single> a,
               const Op                      op_a,
               const ConstView               b,
               const View                    c)
  {
    multiply_add_widened(alpha, a, op_a, b, c);
  }

  void
  multiply_add(const Complex                alpha,
               const BasicView<const float> a,
               const Op                     op_a,
               const ConstView              b,
               const View                   c)
  {
    multiply_add_widened(alpha, a, op_a, b, c);
  }

  void
  multiply_add(
    const Complex alpha, const ConstView a, const Op op_a, const ConstView b, const View c)
  {
    if (!streamed(alpha, a, op_a, b, c))
      multiply(alpha, a, op_a, b, Op::none, 1, c);
  }

  void
  add_symmetric_pair(const ConstView a,
                     const ConstView x_rows,
                     const ConstView x_columns,
                     const View      y_rows,
                     const View      y_columns)
  {
    if (x_rows.n_columns == 1)
      return stream_product(a, {1, x_rows.data, x_columns.data, y_rows.data, y_columns.data});
    multiply_add(1, a, Op::none, x_columns, y_rows);
    multiply_add(1, a, Op::transpose, x_rows, y_columns);
  }

  void
  add_symmetric_pair(const BasicView<const Single> a,
                     const ConstView               x_rows,
                     const ConstView               x_columns,
                     const View                    y_rows,
                     const View                    y_columns)
  {
    add_widened_pair(a, x_rows, x_columns, y_rows, y_columns);
  }

  void
  add_symmetric_pair(const BasicView<const float> a,
                     const ConstView              x_rows,
                     const ConstView              x_columns,
                     const View                   y_rows,
                     const View                   y_columns)
  {
    add_widened_pair(a, x_rows, x_columns, y_rows, y_columns);
  }

  Matrix
  product(const ConstView a, const Op op_a, const ConstView b, const Op op_b)
  {
    Matrix c(op_a == Op::none ? a.n_rows : a.n_columns, op_b == Op::none ? b.n_columns : b.n_rows);
    if (op_b == Op::none)
      multiply_add(1, a, op_a, b, c);
    else
      multiply(1, a, op_a, b, op_b, 1, c);
    return c;
  }

  void
  multiply_add(const double                  alpha,
               const BasicView<const double> a,
               const Op                      op_a,
               const BasicView<const double> b,
               const BasicView<double>       c)
  {
    if (b.n_columns > most_streamed_real_vectors)
      multiply(alpha, a, op_a, b, Op::none, 1., c);
    else
      stream_product(a, op_a == Op::none ? StreamedRealVectors{alpha, {}, b, c, {}} :
                                           StreamedRealVectors{alpha, b, {}, {}, c});
  }

  void
  add_symmetric_pair(const BasicView<const double> a,
                     const BasicView<const double> x_rows,
                     const BasicView<const double> x_columns,
                     const BasicView<double>       y_rows,
                     const BasicView<double>       y_columns)
  {
    if (x_rows.n_columns <= most_streamed_real_vectors)
      return stream_product(a, {1, x_rows, x_columns, y_rows, y_columns});
    multiply_add(1, a, Op::none, x_columns, y_rows);
    multiply_add(1, a, Op::transpose, x_rows, y_columns);
  }

  RealMatrix
  product(const BasicView<const double> a,
          const Op                      op_a,
          const BasicView<const double> b,
          const Op                      op_b)
  {
    RealMatrix c(op_a == Op::none ? a.n_rows : a.n_columns,
                 op_b == Op::none ? b.n_columns : b.n_rows);
    if (op_b == Op::none)
      multiply_add(1, a, op_a, b, c);
    else
      multiply(1., a, op_a, b, op_b, 1., c);
    return c;
  }

  void
  add_gram(const ConstView a, const bool of_columns, const View gram)
  {
    call_rank_update(zherk_, a, of_columns, gram);
  }

  void
  add_gram(const BasicView<const double> a, const bool of_columns, const BasicView<double> gram)
  {
    call_rank_update(dsyrk_, a, of_columns, gram);
  }

  void
  solve_triangular(const ConstView t, const Triangle triangle, const Op op, const View b)
  {
    call_trsm(ztrsm_, t, triangle, op, b);
  }

  void
  solve_triangular(const BasicView<const Single> t,
                   const Triangle                triangle,
                   const Op                      op,
                   const BasicView<Single>       b)
  {
    call_trsm(ctrsm_, t, triangle, op, b);
  }

  void
  solve_triangular(const BasicView<const double> t,
                   const Triangle                triangle,
                   const Op                      op,
                   const BasicView<double>       b)
  {
    call_trsm(dtrsm_, t, triangle, op, b);
  }

  Matrix
  transposed(const ConstView a)
  {
    Matrix result(a.n_columns, a.n_rows);
    transpose_into(a, result.view());
    return result;
  }

  RealMatrix
  transposed(const BasicView<const double> a)
  {
    RealMatrix result(a.n_columns, a.n_rows);
    transpose_into(a, result.view());
    return result;
  }

  ARCWAVE_VECTORIZED void
  add(const Complex alpha, const ConstView a, const View b)
  {
    for (Index j = 0; j < a.n_columns; ++j)
      for (Index i = 0; i < a.n_rows; ++i)
        b(i, j) += alpha * a(i, j);
  }

  Matrix
  selected_rows(const ConstView a, const std::vector<Index> &rows)
  {
    Matrix result(rows.size(), a.n_columns);
    for (Index j = 0; j < a.n_columns; ++j)
      for (Index k = 0; k < rows.size(); ++k)
        result(k, j) = a(rows[k], j);
    return result;
  }

  void
  add_to_rows(const ConstView values, const std::vector<Index> &rows, const View sums)
  {
    for (Index j = 0; j < values.n_columns; ++j)
      for (Index k = 0; k < rows.size(); ++k)
        sums(rows[k], j) += values(k, j);
  }

  void
  set_zero(const View a)
  {
    for (Index j = 0; j < a.n_columns; ++j)
      std::fill_n(a.column(j), a.n_rows, Complex());
  }

  ARCWAVE_VECTORIZED double
  frobenius_norm(const ConstView a)
  {
    double sum = 0;
    for (Index j = 0; j < a.n_columns; ++j)
      {
        const auto *parts = reinterpret_cast<const double *>(a.column(j));
#pragma omp simd reduction(+ : sum)
        for (Index i = 0; i < 2 * a.n_rows; ++i)
          sum += square(parts[i]);
      }
    return std::sqrt(sum);
  }

  double
  frobenius_norm(const BasicView<const double> a)
  {
    double sum = 0;
    for (Index j = 0; j < a.n_columns; ++j)
      for (Index i = 0; i < a.n_rows; ++i)
        sum += square(a(i, j));
    return std::sqrt(sum);
  }

  ARCWAVE_VECTORIZED double
  largest_magnitude(const ConstView a)
  {
    double largest = 0;
    for (Index j = 0; j < a.n_columns; ++j)
      {
        const auto *parts = reinterpret_cast<const double *>(a.column(j));
#pragma omp simd reduction(max : largest)
        for (Index i = 0; i < a.n_rows; ++i)
          {
            const double size = square(parts[2 * i]) + square(parts[2 * i + 1]);
            largest           = size > largest ? size : largest;
          }
      }
    return std::sqrt(largest);
  }

  bool
  has_real_entries(const ConstView a)
  {
    for (Index j = 0; j < a.n_columns; ++j)
      if (std::any_of(a.column(j), a.column(j) + a.n_rows,
                      [](const Complex z) { return z.imag() != 0; }))
        return false;
    return true;
  }

  Matrix
  random_phases(const Index n_rows, const Index n_columns, const Index seed)
  {
    static const auto phases = [] {
      std::array<Complex, 256> table;
      for (Index k = 0; k < table.size(); ++k)
        table[k] = std::polar(1., 2 * pi * static_cast<double>(k) / table.size());
      return table;
    }();
    std::minstd_rand generator(2654435761U * (seed + 1));
    Matrix           result(n_rows, n_columns);
    std::generate_n(result.data(), result.size(),
                    [&] { return phases[(generator() >> 12U) % phases.size()]; });
    return result;
  }
} // namespace arcwave::internal
