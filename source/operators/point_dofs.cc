#include "operators/point_dofs.h"

namespace arcwave::internal
{
  ArcPoints::ArcPoints(const Scene &scene,
                       const Index  arc,
                       const double distance,
                       const double accuracy,
                       const double nominal_length)
  {
    const Curve    &curve = scene.curve(arc);
    const ArcKind   kind  = scene.arcs[arc].kind;
    const ModeScale scale = scene.scale(arc);
    const Index     c     = scene.n_components();
    const auto      n =
      static_cast<Index>(curve.bandwidth(scene.medium().wavenumber(), distance, accuracy));
    const Nodes &nodes = curve.nodes(n);
    const bool   crack = kind == ArcKind::crack;
    const double size  = scale.largest(n) * (crack ? nominal_length / curve.length() : 1);

    strengths = Matrix(c * n, c * n);
    for (Index j = 0; j < n; ++j)
      {
        const double step  = pi / static_cast<double>(n);
        const double theta = step * (static_cast<double>(j) + 0.5);
        for (unsigned int a = 0; a < c; ++a)
          dofs.push_back({curve.origin(), nodes.point(j), nodes.normal(j),
                          step * size * (crack ? std::sin(theta) : 1), kind, a});
        for (Index m = 0; m < n; ++m)
          {
            const double shape = crack ? std::sin(static_cast<double>(m + 1) * theta) :
                                         std::cos(static_cast<double>(m) * theta);
            for (Index a = 0; a < c; ++a)
              strengths(j * c + a, m * c + a) = shape * scale.active(m) / size;
          }
      }
  }

  void
  append_proxy(const Scene           &scene,
               const Planar           origin,
               const Planar           offset,
               const double           weight,
               std::vector<PointDof> &dofs)
  {
    for (unsigned int a = 0; a < scene.n_components(); ++a)
      dofs.push_back(
        {origin, offset, 0, weight * std::sqrt(magnitude(scene.medium().mu)), ArcKind::rigid, a});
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
    for (const ArcKind row_kind : {ArcKind::crack, ArcKind::rigid})
      for (const ArcKind column_kind : {ArcKind::crack, ArcKind::rigid})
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
