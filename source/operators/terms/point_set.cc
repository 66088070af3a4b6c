#include "operators/terms/point_set.h"

namespace arcwave::internal
{
  PointSet::PointSet(const hmatrix::Sources &sources)
    : origin(sources.empty() ? 0 : Planar(sources[0].origin[0], sources[0].origin[1]))
    , size(sources.size())
  {
    const auto planar = [](const hmatrix::Point &point) { return Planar(point[0], point[1]); };
    for (Index k = 0; k < size; ++k)
      {
        const hmatrix::Source &source = sources[k];
        Group                 &group  = groups[source.kind];
        if (group.entries.empty())
          {
            group.entries.reserve(size - k);
            group.nodes.reserve(size - k);
          }
        if (k == 0 || source.offset != sources[k - 1].offset ||
            source.origin != sources[k - 1].origin || source.kind != sources[k - 1].kind ||
            source.direction != sources[k - 1].direction)
          group.nodes.push_back(planar(source.origin) - origin + planar(source.offset),
                                planar(source.direction));
        group.entries.push_back({k, group.nodes.size() - 1, source.component, source.weight});
      }
  }

  template <typename Visit>
  void
  PointSet::for_each_run(const Kernel    &kernel,
                         const PointSet  &rows,
                         const SourceKind row_kind,
                         const PointSet  &columns,
                         const SourceKind column_kind,
                         const Visit     &visit)
  {
    // The planes of so many pairs stay in the cache.
    constexpr Index pairs_at_once = 2048;

    const Nodes &sources = rows.groups[static_cast<Index>(row_kind)].nodes;
    const Nodes &targets = columns.groups[static_cast<Index>(column_kind)].nodes;
    const Index  n = sources.size(), n_planes = kernel.n_components() * kernel.n_components();
    const Index  run = std::min(pairs_at_once / n + 1, targets.size());
    thread_local std::vector<Complex> planes;
    planes.resize(std::max(planes.size(), n * n_planes * run));
    for (Index first = 0; first < targets.size(); first += run)
      {
        const Index n_targets = std::min(run, targets.size() - first);
        Nodes       part;
        part.reserve(run < targets.size() ? n_targets : 0);
        for (Index i = first; run < targets.size() && i < first + n_targets; ++i)
          part.push_back(targets.point(i), targets.normal(i));
        kernel.interact(column_kind, run < targets.size() ? part : targets,
                        columns.origin - rows.origin, row_kind, sources, planes.data());
        visit(ConstView{planes.data(), n, n_planes * n_targets, n}, first);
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
          const std::vector<Entry> &sources = rows.groups[static_cast<Index>(row_kind)].entries;
          const std::vector<Entry> &targets =
            columns.groups[static_cast<Index>(column_kind)].entries;
          if (sources.empty() || targets.empty())
            continue;
          auto target = targets.begin();
          for_each_run(
            kernel, rows, row_kind, columns, column_kind,
            [&](const ConstView planes, const Index first) {
              const Index n_targets = planes.n_columns / (c * c), plane = planes.n_rows * n_targets;
              for (; target != targets.end() && target->node < first + n_targets; ++target)
                {
                  const Complex *line =
                    planes.column(target->component * c * n_targets + target->node - first);
                  Complex     *out    = result.view().column(target->position);
                  const double weight = target->weight;
                  for (const Entry &source : sources)
                    out[source.position] =
                      weight * source.weight * line[source.component * plane + source.node];
                }
            });
        }
    return result;
  }

  Matrix
  PointSet::Group::spread(const ConstView x, const Index n_components) const
  {
    Matrix at_nodes(n_components * nodes.size(), x.n_columns);
    for (Index j = 0; j < x.n_columns; ++j)
      for (const auto &[position, node, component, weight] : entries)
        at_nodes(component * nodes.size() + node, j) += weight * x(position, j);
    return at_nodes;
  }

  void
  PointSet::Group::collect(const ConstView at_nodes, const View y) const
  {
    for (Index j = 0; j < y.n_columns; ++j)
      for (const auto &[position, node, component, weight] : entries)
        y(position, j) += weight * at_nodes(component * nodes.size() + node, j);
  }

  void
  PointSet::add_interaction(const Kernel   &kernel,
                            const PointSet &rows,
                            const PointSet &columns,
                            const ConstView x_rows,
                            const ConstView x_columns,
                            const View      y_rows,
                            const View      y_columns)
  {
    // With more vectors, it pays to leave out the components that the sets lack.
    if (x_rows.n_columns > 1)
      return add_symmetric_pair<Complex>(interact(kernel, rows, columns), x_rows, x_columns, y_rows,
                                         y_columns);

    const Index c = kernel.n_components();
    for (const SourceKind row_kind : {SourceKind::opening, SourceKind::force})
      for (const SourceKind column_kind : {SourceKind::opening, SourceKind::force})
        {
          const Group &sources = rows.groups[static_cast<Index>(row_kind)];
          const Group &targets = columns.groups[static_cast<Index>(column_kind)];
          const Index  m = sources.nodes.size(), n = targets.nodes.size();
          if (m == 0 || n == 0)
            continue;
          const Matrix of_sources = sources.spread(x_rows, c),
                       of_targets = targets.spread(x_columns, c);
          Matrix at_sources(c * m, 1), at_targets(c * n, 1);
          for_each_run(kernel, rows, row_kind, columns, column_kind,
                       [&](const ConstView planes, const Index first) {
                         const Index n_targets = planes.n_columns / (c * c);
                         for (Index plane = 0; plane < c * c; ++plane)
                           {
                             const Index source = plane % c * m, target = plane / c * n + first;
                             add_symmetric_pair(planes.columns(plane * n_targets, n_targets),
                                                of_sources.view().rows(source, m),
                                                of_targets.view().rows(target, n_targets),
                                                at_sources.view().rows(source, m),
                                                at_targets.view().rows(target, n_targets));
                           }
                       });
          sources.collect(at_sources, y_rows);
          targets.collect(at_targets, y_columns);
        }
  }
} // namespace arcwave::internal
