#include "operators/terms/face_law.h"

#include "base/spectral/legendre.h"

namespace arcwave::internal
{
  namespace
  {
    /// What the springs add to the block of an element's shapes.
    Matrix
    block_of_springs(const Domain &domain, const Element &element)
    {
      const auto [normal, shear] = domain.condition(element.placement().edge).stiffness;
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
              block(i, j) -= weight * values[i / c] * values[j / c] *
                             ((i % c == j % c ? shear : 0) +
                              (c == 2 ? (normal - shear) * across[i % c] * across[j % c] : 0));
        }
      return block;
    }
  } // namespace

  std::vector<hmatrix::SparseEntry>
  face_law(const Discretization &space)
  {
    const Domain                     &domain = space.domain();
    const Index                       c      = domain.n_components();
    std::vector<hmatrix::SparseEntry> entries;
    for (Index e = 0; e < space.n_elements(); ++e)
      if (!domain.condition(space.edge_of(e)).stiffness.is_zero())
        {
          const Matrix block = block_of_springs(domain, space.element(e));
          space.for_each_link(e, [&](const Index i, const Index row, const double row_factor) {
            space.for_each_link(e, [&](const Index j, const Index column, const double factor) {
              for (Index a = 0; a < c; ++a)
                for (Index b = 0; b < c; ++b)
                  if (row + a <= column + b)
                    entries.push_back(
                      {row + a, column + b, row_factor * factor * block(c * i + a, c * j + b)});
            });
          });
        }
    return entries;
  }
} // namespace arcwave::internal
