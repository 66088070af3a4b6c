#pragma once

#include "hmatrix/generator.h"
#include "kernels/kernel.h"

namespace arcwave::internal
{
  /// One component of a point force or of a point opening. Its position is origin + offset.
  inline hmatrix::Source
  point_source(const Planar     origin,
               const Planar     offset,
               const Planar     normal,
               const double     weight,
               const SourceKind kind,
               const Index      component)
  {
    return {{{origin.real(), origin.imag(), 0}}, {{offset.real(), offset.imag(), 0}},
            {{normal.real(), normal.imag(), 0}}, weight,
            static_cast<std::uint32_t>(kind),    static_cast<std::uint32_t>(component)};
  }

  /// Point sources arranged for the kernel.
  class PointSet
  {
  public:
    explicit PointSet(const hmatrix::Sources &sources);

    /// Entry (j, i) is the interaction of source j of `rows` with source i of `columns`.
    static Matrix
    interact(const Kernel &kernel, const PointSet &rows, const PointSet &columns);

    /// add_symmetric_pair() for that matrix, which is not formed.
    static void
    add_interaction(const Kernel   &kernel,
                    const PointSet &rows,
                    const PointSet &columns,
                    ConstView       x_rows,
                    ConstView       x_columns,
                    View            y_rows,
                    View            y_columns);

  private:
    struct Entry
    {
      Index  position, node, component;
      double weight;
    };

    struct Group
    {
      Nodes              nodes;
      std::vector<Entry> entries;

      /// From the sources to all components at the nodes, a component after another, and back.
      Matrix
      spread(ConstView x, Index n_components) const;
      void
      collect(ConstView at_nodes, View y) const;
    };

    /// Calls visit(planes, first target) for runs of the nodes of `columns`. A plane has a row for
    /// each node of `rows`, and follows the one before as further columns.
    template <typename Visit>
    static void
    for_each_run(const Kernel   &kernel,
                 const PointSet &rows,
                 SourceKind      row_kind,
                 const PointSet &columns,
                 SourceKind      column_kind,
                 const Visit    &visit);

    Planar origin;
    Index  size;
    /// One for each SourceKind.
    std::array<Group, 2> groups;
  };
} // namespace arcwave::internal
