#include "hmatrix/cross_approximation.h"

#include "base/dense/blas.h"
#include "base/vectorized.h"

#include <utility>

namespace arcwave::internal
{
  namespace
  {
    /// Half as many rows would save a tenth of the time, but their pivots magnify rounding more.
    constexpr Index batch_size = 12;

    /// Far smaller pivots than a batch's first say little about the rows outside it. They waste
    /// rank, and magnify rounding: with 1e-2, the errors of long arcs' blocks were five times as
    /// large.
    constexpr double least_pivot_share = 0.04;

    /// Most blocks stay below this rank, and so their factors are never moved.
    constexpr Index usual_rank = 64;

    /// y -= factor x. Returns the largest squared entry that is left.
    ARCWAVE_VECTORIZED double
    subtract_multiple(const Complex factor, const Complex *x, Complex *y, const Index n)
    {
      const auto  *from = reinterpret_cast<const double *>(x);
      auto        *to   = reinterpret_cast<double *>(y);
      const double a = factor.real(), b = factor.imag();
      double       largest = 0;
#pragma omp simd reduction(max : largest)
      for (Index i = 0; i < n; ++i)
        {
          const double real      = to[2 * i] - a * from[2 * i] + b * from[2 * i + 1];
          const double imaginary = to[2 * i + 1] - a * from[2 * i + 1] - b * from[2 * i];
          const double size      = square(real) + square(imaginary);
          to[2 * i]              = real;
          to[2 * i + 1]          = imaginary;
          largest                = size > largest ? size : largest;
        }
      return largest;
    }

    /// Gaussian elimination with complete pivoting. Appends each pivot's column of `residual`,
    /// divided by the pivot, to `basis`, and returns the pivots' rows.
    std::vector<Index>
    eliminate(View residual, const double threshold, Matrix &basis)
    {
      const Index         n = residual.n_rows;
      std::vector<Index>  pivots;
      std::vector<double> squares(residual.n_columns);
      for (Index k = 0; k < residual.n_columns; ++k)
        squares[k] = square(largest_magnitude(residual.columns(k, 1)));
      for (double floor = threshold;;)
        {
          const Index  best    = std::max_element(squares.begin(), squares.end()) - squares.begin();
          const double largest = std::sqrt(std::exchange(squares[best], 0));
          if (!(largest > floor))
            return pivots;
          floor = std::max(floor, least_pivot_share * largest);

          const Complex *column = residual.column(best);
          const Index    pivot =
            std::find_if(column, column + n - 1,
                         [&](const Complex z) { return dot(z, z) >= 0.999 * square(largest); }) -
            column;
          basis.resize_columns(basis.n_columns() + 1);
          const View added = basis.view().columns(basis.n_columns() - 1, 1);
          add(1. / column[pivot], residual.columns(best, 1), added);
          pivots.push_back(pivot);

          for (Index k = 0; k < residual.n_columns; ++k)
            if (squares[k] > 0)
              squares[k] = subtract_multiple(residual(pivot, k), added.data, residual.column(k), n);
        }
    }

    /// Hands out each row once.
    class RowChooser
    {
    public:
      explicit RowChooser(const Index n_rows)
        : used(n_rows)
        , n_left(n_rows)
      {}

      void
      take(const Index row, std::vector<Index> &rows)
      {
        if (used[row])
          return;
        used[row] = true;
        --n_left;
        rows.push_back(row);
      }

      void
      give_back(const Index row)
      {
        used[row] = false;
        ++n_left;
      }

      void
      take_largest(const Complex *column, std::vector<Index> &rows)
      {
        Index  best    = 0;
        double largest = -1;
        for (Index i = 0; i < used.size(); ++i)
          if (dot(column[i], column[i]) > largest && !used[i])
            {
              largest = dot(column[i], column[i]);
              best    = i;
            }
        take(best, rows);
      }

      /// Steps of the golden ratio leave no large gap after any number of them.
      void
      fill_evenly(std::vector<Index> &rows)
      {
        while (rows.size() < batch_size && n_left > 0)
          {
            position = std::fmod(position + 0.6180339887498949, 1.);
            take(static_cast<Index>(position * static_cast<double>(used.size())), rows);
          }
      }

    private:
      std::vector<bool> used;
      Index             n_left;
      double            position = 0;
    };
  } // namespace

  std::optional<LowRank>
  approximate_by_crosses(const BlockGenerator     &generator,
                         const std::vector<Index> &first_rows,
                         const double              threshold,
                         const double              noise_ceiling,
                         const Index               max_rank)
  {
    LowRank factors{Matrix(generator.n_rows(), 0), Matrix(generator.n_columns(), 0)};
    Matrix &left  = factors.left;
    Matrix &right = factors.right;
    left.reserve_columns(std::min(max_rank, usual_rank));
    right.reserve_columns(std::min(max_rank, usual_rank));
    RowChooser         chooser(generator.n_rows());
    std::vector<Index> rows;
    for (const Index row : first_rows)
      chooser.take(row, rows);

    for (double before = infinity; left.n_columns() <= max_rank;)
      {
        const Index rank = left.n_columns();
        chooser.fill_evenly(rows);
        Matrix residual(generator.n_columns(), rows.size());
        generator.fill_rows(rows, residual);
        multiply(-1, right, Op::none, selected_rows(left.view(), rows), Op::transpose, 1, residual);
        const double error = largest_magnitude(residual);
        if (error <= threshold || (error <= noise_ceiling && error > 0.5 * before))
          return factors;
        before                           = error;
        const std::vector<Index> columns = eliminate(residual, threshold, right);

        // The new left factors make the approximation exact in the pivots' columns.
        left.resize_columns(right.n_columns());
        const View   added     = left.view().columns(rank, columns.size());
        const Matrix at_pivots = selected_rows(right.view(), columns);
        generator.fill_columns(columns, added);
        multiply(-1, left.view().columns(0, rank), Op::none, at_pivots.view().columns(0, rank),
                 Op::transpose, 1, added);
        for (Index k = 1; k < columns.size(); ++k)
          for (Index l = 0; l < k; ++l)
            add(-at_pivots(k, rank + l), added.columns(l, 1), added.columns(k, 1));

        // A batch that was left unfinished may still hold errors.
        const std::vector<Index> previous = std::move(rows);
        rows.clear();
        for (Index k = columns.size(); k-- > 0 && rows.size() < batch_size / 2;)
          chooser.take_largest(added.column(k), rows);
        chooser.fill_evenly(rows);
        if (columns.size() < previous.size())
          for (const Index row : previous)
            chooser.give_back(row);
      }
    return {};
  }
} // namespace arcwave::internal
