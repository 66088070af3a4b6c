#include "operators/terms/element_blocks.h"

#include "base/dense/blas.h"
#include "base/parallel/threads.h"
#include "operators/quadrature/element_pairs.h"

namespace arcwave::internal
{
  namespace
  {
    /// Sums the blocks that `integrate(integrator, row member, column member, add)` hands to `add`,
    /// for each column member and the first n_rows(column member) row members.
    template <typename Count, typename Integrate>
    Matrix
    sum_over_pairs(const Domain    &domain,
                   const Patch     &rows,
                   const Patch     &columns,
                   const Count     &n_rows,
                   const Integrate &integrate)
    {
      const Index         c = domain.n_components(), n_members = columns.members.size();
      Matrix              result(c * rows.n_functions, c * columns.n_functions);
      std::vector<Matrix> strips;
      // Strips are summed in their order, so that every run has the same rounding.
      for (Index first = 0, batch = 16 * n_threads(); first < n_members; first += batch)
        {
          strips.assign(std::min(batch, n_members - first), Matrix());
          parallel_for(strips.size(), [&](const Index k) {
            PairIntegrator integrator(domain.kernel);
            Matrix        &strip = strips[k] =
              Matrix(result.n_rows(), c * columns.members[first + k].element->n_shapes());
            for (Index member = 0; member < n_rows(first + k); ++member)
              integrate(integrator, member, first + k, [&](const Matrix &block) {
                for (Index j = 0; j < block.n_columns(); ++j)
                  for (const auto &[shape, function, factor] : rows.members[member].links)
                    for (Index a = 0; a < c; ++a)
                      strip(c * function + a, j) += factor * block(c * shape + a, j);
              });
          });
          for (Index k = 0; k < strips.size(); ++k)
            for (const auto &[shape, function, factor] : columns.members[first + k].links)
              add(factor, strips[k].view().columns(c * shape, c),
                  result.view().columns(c * function, c));
        }
      return result;
    }

    void
    add_transpose(Matrix &a)
    {
      constexpr Index tile = 64;
      parallel_for_ranges(a.n_rows(), tile, [&](const Index begin, const Index end) {
        for (Index i = 0; i < end; ++i)
          for (Index j = std::max(i, begin); j < end; ++j)
            a(i, j) = a(j, i) = a(i, j) + a(j, i);
      });
    }
  } // namespace

  Matrix
  couple_elements(const Domain     &domain,
                  const Patch      &rows,
                  const Patch      &columns,
                  const double      accuracy,
                  const PairFilter &is_wanted)
  {
    return sum_over_pairs(
      domain, rows, columns, [&](Index /*column*/) { return rows.members.size(); },
      [&](PairIntegrator &integrator, const Index row, const Index column, const auto &add) {
        const Element &a = *rows.members[row].element, &b = *columns.members[column].element;
        if (is_wanted && !is_wanted(row, column))
          return;
        if (&a != &b)
          return add(integrator.couple(a, b, pair_accuracy(domain, a, b, accuracy)));
        Matrix block = integrator.half_of_self(a, pair_accuracy(domain, a, a, accuracy));
        add_transpose(block);
        add(block);
      });
  }

  Matrix
  couple_own_elements(const Domain     &domain,
                      const Patch      &patch,
                      const double      accuracy,
                      const PairFilter &is_wanted)
  {
    Matrix half = sum_over_pairs(
      domain, patch, patch, [](const Index column) { return column + 1; },
      [&](PairIntegrator &integrator, const Index row, const Index column, const auto &add) {
        const Element &a = *patch.members[row].element, &b = *patch.members[column].element;
        if (const double aim = pair_accuracy(domain, a, b, accuracy);
            !is_wanted || is_wanted(row, column))
          add(row != column ? integrator.couple(a, b, aim) : integrator.half_of_self(a, aim));
      });
    add_transpose(half);
    return half;
  }
} // namespace arcwave::internal
