#include "compression/factored_inverse.h"

#include "base/dense/blas.h"
#include "base/dense/cholesky.h"
#include "base/parallel/threads.h"

namespace arcwave::internal
{
  namespace
  {
    /// A smaller pivot of the scaled matrix would cost its factors more than half of the digits.
    constexpr double least_pivot = 1e-8;

    class FactoredInverse : public StoredMap
    {
    public:
      FactoredInverse(const SystemMatrix &matrix, Matrix upper, const bool is_damped)
        : StoredMap(matrix.shared_discretization(), matrix.ranks())
        , upper(std::move(upper))
      {
        // Over the size of the solution. More shows that the lack of pivoting has cost digits.
        constexpr double rounded_residual = 100 * epsilon;

        const Matrix load     = random_phases(n_rows(), 1, 0);
        Matrix       solution = load;
        substitute(solution);
        Matrix residual = matrix * solution;
        add(-1, load, residual);
        is_exact = !is_damped && frobenius_norm(residual.view()) <
                                   rounded_residual * frobenius_norm(solution.view());
        is_exact = communicator.max(is_exact ? 0. : 1.) == 0;
      }

      void
      apply(const ConstView x, const View y, const bool /*transpose*/) const override
      {
        constexpr Index columns_at_once = 32;
        copy(x, y);
        parallel_for_ranges(y.n_columns, columns_at_once, [&](const Index begin, const Index end) {
          substitute(y.columns(begin, end - begin));
        });
      }

      Index
      n_bytes() const override
      {
        return upper.n_bytes();
      }

      bool
      is_exact_inverse() const override
      {
        return is_exact;
      }

    private:
      void
      substitute(const View b) const
      {
        solve_triangular(upper.view(), Triangle::upper, Op::transpose, b);
        solve_triangular(upper.view(), Triangle::upper, Op::none, b);
      }

      Matrix upper;
      bool   is_exact = false;
    };
  } // namespace

  std::shared_ptr<const StoredMap>
  factored_inverse(const SystemMatrix &matrix, Matrix entries, const bool is_damped)
  {
    if (matrix.ranks().max(factor_symmetric(entries.view(), least_pivot) ? 0. : 1.) > 0)
      return nullptr;
    return std::make_shared<const FactoredInverse>(matrix, std::move(entries), is_damped);
  }
} // namespace arcwave::internal
