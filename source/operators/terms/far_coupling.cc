#include "operators/terms/far_coupling.h"

#include "base/dense/blas.h"
#include "operators/terms/kernel_block.h"

namespace arcwave::internal
{
  namespace
  {
    /// The least gap, over the larger radius, at which whole elements have short rules.
    constexpr double least_gap = 0.5;
    /// The strengths of point sources are dense, which a larger basis cannot afford.
    constexpr Index most_functions = 1000;

    struct Side
    {
      Side(const Basis     &basis,
           const Integrand &integrand,
           const double     nominal_length,
           const Planar     origin)
        : kind(basis.kind())
        , n_functions(basis.n_functions())
        , sources(basis.point_sources(integrand, nominal_length))
      {
        for (const PointSources::Point &point : sources.points)
          nodes.push_back(point.origin - origin + point.offset, point.normal);
      }

      KernelBlock::Points
      points() const
      {
        KernelBlock::Points result{kind, 0, &nodes, {}};
        for (const PointSources::Point &point : sources.points)
          result.weights.push_back(point.weight);
        return result;
      }

      /// Turns a factor on the sources into one on the functions.
      Matrix
      to_functions(const Matrix &factor, const Index c) const
      {
        Matrix result(c * n_functions, factor.n_columns());
        for (Index function = 0; function < std::min(n_functions, sources.strengths.n_columns());
             ++function)
          for (Index j = 0; j < nodes.size(); ++j)
            if (const double strength = sources.strengths(j, function); strength != 0)
              for (Index k = 0; k < factor.n_columns(); ++k)
                for (Index a = 0; a < c; ++a)
                  result(c * function + a, k) += strength * factor(a * nodes.size() + j, k);
        return result;
      }

      SourceKind   kind;
      Index        n_functions;
      PointSources sources;
      Nodes        nodes;
    };

  } // namespace

  std::optional<LowRank>
  couple_from_afar(const Discretization      &discretization,
                   const std::array<Index, 2> networks,
                   const double               accuracy)
  {
    const Domain  &domain = discretization.domain();
    const Network &a = domain.network(networks[0]), &b = domain.network(networks[1]);
    const Basis   &row_basis  = discretization.basis(networks[0]),
                &column_basis = discretization.basis(networks[1]);
    const double distance     = gap(a.disc, b.disc);
    if (distance < least_gap * std::max(a.disc.radius, b.disc.radius) ||
        std::max(row_basis.n_functions(), column_basis.n_functions()) > most_functions)
      return {};

    const Integrand integrand{domain.medium().wavenumber(), distance, accuracy};
    const double    length = 2 * std::max(a.disc.radius, b.disc.radius);
    const Side      rows(row_basis, integrand, length, a.disc.centre),
      columns(column_basis, integrand, length, a.disc.centre);
    const KernelBlock block(domain.kernel, rows.points(), columns.points());
    const double      rounding = 10 * epsilon * (1 + integrand.wavenumber * (distance + length));
    const std::optional<LowRank> nodal =
      approximate_by_crosses(block, {}, std::max(accuracy, rounding), 100 * rounding,
                             std::min(block.n_rows(), block.n_columns()));
    if (!nodal)
      return {};
    return LowRank{rows.to_functions(nodal->left, domain.n_components()),
                   columns.to_functions(nodal->right, domain.n_components())};
  }
} // namespace arcwave::internal
