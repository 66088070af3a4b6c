#include "compression/point_dofs.h"

namespace arcwave::internal
{
  NetworkPoints::NetworkPoints(const Discretization &discretization,
                               const Index           network,
                               const double          distance,
                               const double          accuracy,
                               const double          nominal_length)
  {
    const Basis       &basis   = discretization.basis(network);
    const Index        c       = discretization.domain().n_components();
    const PointSources sources = basis.point_sources(
      {discretization.domain().medium().wavenumber(), distance, accuracy}, nominal_length);
    for (const auto &[origin, offset, normal, weight] : sources.points)
      for (unsigned int a = 0; a < c; ++a)
        dofs.push_back({origin, offset, normal, weight, basis.kind(), a});
    strengths = Matrix(dofs.size(), c * sources.strengths.n_columns());
    for (Index k = 0; k < strengths.n_columns(); ++k)
      for (Index j = 0; j < sources.points.size(); ++j)
        strengths(j * c + k % c, k) = sources.strengths(j, k / c);
  }

  void
  append_proxy(const Domain          &domain,
               const Planar           origin,
               const Planar           offset,
               const double           weight,
               std::vector<PointDof> &dofs)
  {
    for (unsigned int a = 0; a < domain.n_components(); ++a)
      dofs.push_back({origin, offset, 0, weight * std::sqrt(magnitude(domain.medium().mu)),
                      SourceKind::force, a});
  }

  std::vector<PointDof>
  proxies_around(const Domain &domain, const Planar origin, const Box &box, const double spacing)
  {
    const Planar                size = box.high - box.low;
    const std::array<Planar, 5> corners{{0, size.real(), size, {0, size.imag()}, 0}};
    std::vector<PointDof>       proxies;
    for (Index side = 0; side < 4; ++side)
      {
        const Planar edge = corners[side + 1] - corners[side];
        const auto   n    = static_cast<Index>(magnitude(edge) / spacing) + 1;
        for (Index j = 0; j < n; ++j)
          append_proxy(domain, origin,
                       box.low + corners[side] +
                         edge * (static_cast<double>(j) / static_cast<double>(n)),
                       1, proxies);
      }
    return proxies;
  }

  PointSet::PointSet(const std::vector<PointDof> &dofs)
    : origin(dofs.empty() ? 0 : dofs[0].origin)
    , size(dofs.size())
  {
    for (Index k = 0; k < size; ++k)
      {
        const PointDof &dof   = dofs[k];
        Group          &group = groups[static_cast<Index>(dof.kind)];
        if (k == 0 || dof.offset != dofs[k - 1].offset || dof.origin != dofs[k - 1].origin ||
            dof.kind != dofs[k - 1].kind)
          group.nodes.push_back(dof.origin - origin + dof.offset, dof.normal);
        group.entries.push_back({k, group.nodes.size() - 1, dof.component, dof.weight});
      }
  }

  Matrix
  PointSet::interact(const Kernel &kernel, const PointSet &rows, const PointSet &columns)
  {
    const Index c = kernel.n_components();
    Matrix      result(rows.size, columns.size);
    for (const SourceKind row_kind : {SourceKind::opening, SourceKind::force})
      for (const SourceKind column_kind : {SourceKind::opening, SourceKind::force})
        {
          const Group &sources = rows.groups[static_cast<Index>(row_kind)];
          const Group &targets = columns.groups[static_cast<Index>(column_kind)];
          const Index  n       = sources.nodes.size();
          const Index  n_pairs = n * targets.nodes.size();
          if (n_pairs == 0)
            continue;
          Matrix planes(n_pairs, c * c);
          kernel.interact(column_kind, targets.nodes, columns.origin - rows.origin, row_kind,
                          sources.nodes, planes.data());
          for (const Entry &target : targets.entries)
            for (const Entry &source : sources.entries)
              result(source.position, target.position) =
                target.weight * source.weight *
                planes(target.node * n + source.node, target.component * c + source.component);
        }
    return result;
  }
} // namespace arcwave::internal
