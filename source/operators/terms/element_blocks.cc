#include "operators/terms/element_blocks.h"

#include "base/dense/blas.h"
#include "base/parallel/threads.h"
#include "base/spectral/legendre.h"
#include "operators/quadrature/element_pairs.h"

namespace arcwave::internal
{
  namespace
  {
    /// Half of what the springs of the faces add to an element's block.
    Matrix
    half_of_springs(const Domain &domain, const Element &element)
    {
      const auto [normal, shear] = domain.arcs[element.placement().arc].stiffness;
      const Index         c = domain.n_components(), n = element.n_shapes();
      const Substitution &substitution = element.substitution();
      const GaussRule    &gauss =
        GaussRule::of_size(static_cast<Index>(element.shape_degree(substitution.length())) +
                           2 * element.curve().series().size());

      Matrix              block(c * n, c * n);
      std::vector<double> values(n), slopes(n);
      for (Index q = 0; q < gauss.t.size(); ++q)
        {
          const double v        = between(0, substitution.length(), gauss.t[q]),
                       t        = substitution.parameter(v);
          const Planar velocity = element.curve().velocity(t),
                       tangent  = velocity / magnitude(velocity);
          const std::array<double, 2> across{
            {normal_of(tangent).real(), normal_of(tangent).imag()}};
          const double weight = gauss.weights[q] * substitution.length() / 2 * magnitude(velocity) /
                                substitution.rate(v);
          element.shapes(t, n, values.data(), slopes.data());
          for (Index j = 0; j < c * n; ++j)
            for (Index i = 0; i < c * n; ++i)
              block(i, j) -= 0.5 * weight * values[i / c] * values[j / c] *
                             ((i % c == j % c ? shear : 0) +
                              (c == 2 ? (normal - shear) * across[i % c] * across[j % c] : 0));
        }
      return block;
    }

    Matrix
    half_of_self(const Domain   &domain,
                 PairIntegrator &integrator,
                 const Element  &element,
                 const double    accuracy,
                 const double    stiffening)
    {
      Matrix half(domain.n_components() * element.n_shapes(),
                  domain.n_components() * element.n_shapes());
      add(1 + stiffening,
          integrator.half_of_self(element, pair_accuracy(domain, element, element, accuracy)),
          half);
      if (!domain.arcs[element.placement().arc].stiffness.is_zero())
        add(1, half_of_springs(domain, element), half);
      return half;
    }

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
  couple_elements(const Domain &domain,
                  const Patch  &rows,
                  const Patch  &columns,
                  const double  accuracy,
                  const double  stiffening)
  {
    return sum_over_pairs(
      domain, rows, columns, [&](Index /*column*/) { return rows.members.size(); },
      [&](PairIntegrator &integrator, const Index row, const Index column, const auto &add) {
        const Element &a = *rows.members[row].element, &b = *columns.members[column].element;
        if (&a != &b)
          return add(integrator.couple(a, b, pair_accuracy(domain, a, b, accuracy)));
        Matrix block = half_of_self(domain, integrator, a, accuracy, stiffening);
        add_transpose(block);
        add(block);
      });
  }

  Matrix
  couple_own_elements(const Domain &domain,
                      const Patch  &patch,
                      const double  accuracy,
                      const double  stiffening)
  {
    Matrix half = sum_over_pairs(
      domain, patch, patch, [](const Index column) { return column + 1; },
      [&](PairIntegrator &integrator, const Index row, const Index column, const auto &add) {
        const Element &a = *patch.members[row].element, &b = *patch.members[column].element;
        if (row != column)
          add(integrator.couple(a, b, pair_accuracy(domain, a, b, accuracy)));
        else if (!patch.members[row].is_series)
          add(half_of_self(domain, integrator, a, accuracy, stiffening));
      });
    add_transpose(half);
    return half;
  }
} // namespace arcwave::internal
