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
    /// For more vectors, BLAS repays the packing of the matrix.
    constexpr Index most_streamed_vectors = 3;

    template <typename Number>
    void
    call_gemm(const Number                  alpha,
              const BasicView<const Number> a,
              const Op                      op_a,
              const BasicView<const Number> b,
              const Op                      op_b,
              const Number                  beta,
              const BasicView<Number>       c)
    {
      const auto flag_a = static_cast<char>(op_a);
      const auto flag_b = static_cast<char>(op_b);
      Lapack<Number>::gemm(&flag_a, &flag_b, Fortran(c.n_rows), Fortran(c.n_columns),
                           Fortran(op_a == Op::none ? a.n_columns : a.n_rows), &alpha, a.data,
                           leading(a), b.data, leading(b), &beta, c.data, leading(c), 1, 1);
    }

    template <typename Number>
    void
    call_trsm(const BasicView<const Number> t,
              const Triangle                triangle,
              const Op                      op,
              const BasicView<Number>       b)
    {
      const bool   upper = triangle == Triangle::upper;
      const auto   flag  = static_cast<char>(op);
      const Number one   = 1;
      Lapack<Number>::trsm("L", upper ? "U" : "L", &flag, upper ? "N" : "U", Fortran(b.n_rows),
                           Fortran(b.n_columns), &one, t.data, leading(t), b.data, leading(b), 1, 1,
                           1, 1);
    }

    template <typename Number>
    void
    call_rank_update(const BasicView<const Number> a,
                     const bool                    of_columns,
                     const BasicView<Number>       gram)
    {
      const RealPart<Number> one = 1;
      Lapack<Number>::rank_update("U", of_columns ? "C" : "N", Fortran(gram.n_rows),
                                  Fortran(of_columns ? a.n_rows : a.n_columns), &one, a.data,
                                  leading(a), &one, gram.data, leading(gram), 1, 1);
    }

    template <typename Number>
    BasicMatrix<Number>
    new_product(const BasicView<const Number> a,
                const Op                      op_a,
                const BasicView<const Number> b,
                const Op                      op_b)
    {
      BasicMatrix<Number> c(op_a == Op::none ? a.n_rows : a.n_columns,
                            op_b == Op::none ? b.n_columns : b.n_rows);
      call_gemm<Number>(1, a, op_a, b, op_b, 1, c);
      return c;
    }

    template <typename Number>
    BasicMatrix<Number>
    new_transpose(const BasicView<const Number> a)
    {
      BasicMatrix<Number> result(a.n_columns, a.n_rows);
      transpose_into(a, result.view());
      return result;
    }

    template <typename Number>
    ARCWAVE_VECTORIZED double
    largest_entry(const BasicView<const Number> a)
    {
      constexpr Index n_parts = std::is_floating_point_v<Number> ? 1 : 2;
      double          largest = 0;
      for (Index j = 0; j < a.n_columns; ++j)
        {
          const auto *parts = reinterpret_cast<const RealPart<Number> *>(a.column(j));
#pragma omp simd reduction(max : largest)
          for (Index i = 0; i < a.n_rows; ++i)
            {
              const double size =
                square(parts[n_parts * i]) + (n_parts == 2 ? square(parts[2 * i + 1]) : 0);
              largest = size > largest ? size : largest;
            }
        }
      return std::sqrt(largest);
    }

    /// c += op(a) b in the type `Wide`. A narrower `a` is converted in tiles that stay in the
    /// cache.
    template <typename Wide, typename Number>
    void
    add_widened(const Wide                    alpha,
                const BasicView<const Number> a,
                const Op                      op,
                const BasicView<const Wide>   b,
                const BasicView<Wide>         c)
    {
      if constexpr (std::is_same_v<Wide, Number>)
        call_gemm<Wide>(alpha, a, op, b, Op::none, 1, c);
      else
        {
          BasicMatrix<Wide> buffer(std::min<Index>(a.n_rows, 256),
                                   std::min<Index>(a.n_columns, 128));
          for (Index j = 0; j < a.n_columns; j += buffer.n_columns())
            for (Index i = 0; i < a.n_rows; i += buffer.n_rows())
              {
                const Index m              = std::min(buffer.n_rows(), a.n_rows - i),
                            n              = std::min(buffer.n_columns(), a.n_columns - j);
                const BasicView<Wide> tile = buffer.view().rows(0, m).columns(0, n);
                copy(a.rows(i, m).columns(j, n), tile);
                call_gemm<Wide>(alpha, tile, op, op == Op::none ? b.rows(j, n) : b.rows(i, m),
                                Op::none, 1, op == Op::none ? c.rows(i, m) : c.rows(j, n));
              }
        }
    }

    template <typename Number>
    void
    multiply_add_stored(const Complex                 alpha,
                        const BasicView<const Number> a,
                        const Op                      op,
                        const ConstView               b,
                        const View                    c)
    {
      const Index n = b.n_columns;
      if (n <= most_streamed_vectors && op != Op::adjoint)
        for (Index j = 0; j < n; ++j)
          stream_product(a, op == Op::none ?
                              StreamedVectors{alpha, nullptr, b.column(j), c.column(j), nullptr} :
                              StreamedVectors{alpha, b.column(j), nullptr, nullptr, c.column(j)});
      else if constexpr (!std::is_arithmetic_v<Number>)
        add_widened<Complex>(alpha, a, op, b, c);
      else
        {
          // The imaginary parts are further columns of a real product.
          RealMatrix parts(b.n_rows, 2 * n), sums(c.n_rows, 2 * n);
          for (Index j = 0; j < n; ++j)
            for (Index i = 0; i < b.n_rows; ++i)
              {
                parts(i, j)     = b(i, j).real();
                parts(i, n + j) = b(i, j).imag();
              }
          add_widened<double>(1, a, op, parts, sums);
          for (Index j = 0; j < n; ++j)
            for (Index i = 0; i < c.n_rows; ++i)
              c(i, j) += alpha * Complex(sums(i, j), sums(i, n + j));
        }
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
    call_gemm(alpha, a, op_a, b, op_b, beta, c);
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
    call_gemm(alpha, a, op_a, b, op_b, beta, c);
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
    call_gemm(alpha, a, op_a, b, op_b, beta, c);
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
  multiply_add(
    const Complex alpha, const ConstView a, const Op op_a, const ConstView b, const View c)
  {
    multiply_add_stored(alpha, a, op_a, b, c);
  }

  void
  multiply_add(const Complex                 alpha,
               const BasicView<const Single> a,
               const Op                      op_a,
               const ConstView               b,
               const View                    c)
  {
    multiply_add_stored(alpha, a, op_a, b, c);
  }

  void
  multiply_add(const Complex                 alpha,
               const BasicView<const double> a,
               const Op                      op_a,
               const ConstView               b,
               const View                    c)
  {
    multiply_add_stored(alpha, a, op_a, b, c);
  }

  void
  multiply_add(const Complex                alpha,
               const BasicView<const float> a,
               const Op                     op_a,
               const ConstView              b,
               const View                   c)
  {
    multiply_add_stored(alpha, a, op_a, b, c);
  }

  void
  multiply_add(const Complex                       alpha,
               const BasicView<const std::int32_t> a,
               const Op                            op_a,
               const ConstView                     b,
               const View                          c)
  {
    multiply_add_stored(alpha, a, op_a, b, c);
  }

  template <typename Number>
  void
  add_symmetric_pair(const BasicView<const Number> a,
                     const ConstView               x_rows,
                     const ConstView               x_columns,
                     const View                    y_rows,
                     const View                    y_columns,
                     const double                  alpha)
  {
    if (x_rows.n_columns > most_streamed_vectors)
      {
        multiply_add(alpha, a, Op::none, x_columns, y_rows);
        multiply_add(alpha, a, Op::transpose, x_rows, y_columns);
      }
    else
      for (Index j = 0; j < x_rows.n_columns; ++j)
        stream_product(
          a, {alpha, x_rows.column(j), x_columns.column(j), y_rows.column(j), y_columns.column(j)});
  }

  template void
  add_symmetric_pair(ConstView, ConstView, ConstView, View, View, double);
  template void
  add_symmetric_pair(BasicView<const Single>, ConstView, ConstView, View, View, double);
  template void
  add_symmetric_pair(BasicView<const double>, ConstView, ConstView, View, View, double);
  template void
  add_symmetric_pair(BasicView<const float>, ConstView, ConstView, View, View, double);
  template void
  add_symmetric_pair(BasicView<const std::int32_t>, ConstView, ConstView, View, View, double);

  Matrix
  product(const ConstView a, const Op op_a, const ConstView b, const Op op_b)
  {
    if (op_b != Op::none)
      return new_product(a, op_a, b, op_b);
    Matrix c(op_a == Op::none ? a.n_rows : a.n_columns, b.n_columns);
    multiply_add(1, a, op_a, b, c);
    return c;
  }

  SingleMatrix
  product(const BasicView<const Single> a,
          const Op                      op_a,
          const BasicView<const Single> b,
          const Op                      op_b)
  {
    return new_product(a, op_a, b, op_b);
  }

  RealMatrix
  product(const BasicView<const double> a,
          const Op                      op_a,
          const BasicView<const double> b,
          const Op                      op_b)
  {
    return new_product(a, op_a, b, op_b);
  }

  void
  add_gram(const ConstView a, const bool of_columns, const View gram)
  {
    call_rank_update(a, of_columns, gram);
  }

  void
  add_gram(const BasicView<const Single> a, const bool of_columns, const BasicView<Single> gram)
  {
    call_rank_update(a, of_columns, gram);
  }

  void
  add_gram(const BasicView<const double> a, const bool of_columns, const BasicView<double> gram)
  {
    call_rank_update(a, of_columns, gram);
  }

  void
  solve_triangular(const ConstView t, const Triangle triangle, const Op op, const View b)
  {
    call_trsm(t, triangle, op, b);
  }

  void
  solve_triangular(const BasicView<const Single> t,
                   const Triangle                triangle,
                   const Op                      op,
                   const BasicView<Single>       b)
  {
    call_trsm(t, triangle, op, b);
  }

  void
  solve_triangular(const BasicView<const double> t,
                   const Triangle                triangle,
                   const Op                      op,
                   const BasicView<double>       b)
  {
    call_trsm(t, triangle, op, b);
  }

  void
  solve_linear(Matrix a, const View b)
  {
    // A zero pivot leaves b as it is. Callers have regular systems, or check the residual.
    std::vector<int> pivots(a.n_rows());
    int              info = 0;
    zgesv_(Fortran(a.n_rows()), Fortran(b.n_columns), a.data(), leading(a.view()), pivots.data(),
           b.data, leading(b), &info);
  }

  Matrix
  transposed(const ConstView a)
  {
    return new_transpose(a);
  }

  SingleMatrix
  transposed(const BasicView<const Single> a)
  {
    return new_transpose(a);
  }

  RealMatrix
  transposed(const BasicView<const double> a)
  {
    return new_transpose(a);
  }

  ARCWAVE_VECTORIZED void
  add(const Complex alpha, const ConstView a, const View b)
  {
    for (Index j = 0; j < a.n_columns; ++j)
      for (Index i = 0; i < a.n_rows; ++i)
        b(i, j) += alpha * a(i, j);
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

  std::vector<double>
  column_norms(const ConstView a)
  {
    std::vector<double> norms(a.n_columns);
    for (Index j = 0; j < a.n_columns; ++j)
      norms[j] = frobenius_norm(a.columns(j, 1));
    return norms;
  }

  double
  largest_magnitude(const ConstView a)
  {
    return largest_entry(a);
  }

  double
  largest_magnitude(const BasicView<const Single> a)
  {
    return largest_entry(a);
  }

  double
  largest_magnitude(const BasicView<const double> a)
  {
    return largest_entry(a);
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
