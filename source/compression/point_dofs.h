#pragma once

// Seen from afar, a network is a few point sources. The hierarchical operator and the
// preconditioner both work with sets of these, because their interactions are plain values of the
// kernel.

#include "geometry/box.h"
#include "spaces/discretization.h"

namespace arcwave::internal
{
  /// One component of a weighted point force or opening.
  struct PointDof
  {
    /// The position is origin + offset, kept apart so that differences keep their digits.
    Planar       origin, offset;
    Planar       normal;
    double       weight;
    SourceKind   kind;
    unsigned int component;
  };

  /// A network as the point sources of Gauss rules.
  struct NetworkPoints
  {
    NetworkPoints() = default;

    /// Good to `accuracy` for whatever keeps the given distance. A crack's sources are weighted as
    /// if it had the length `nominal_length`, so that thresholds do not overlook small cracks.
    NetworkPoints(const Discretization &discretization,
                  Index                 network,
                  double                distance,
                  double                accuracy,
                  double                nominal_length);

    std::vector<PointDof> dofs;
    /// The strength at each point (rows) for each of the network's first functions (columns).
    RealMatrix strengths;
  };

  /// Appends point forces, which stand for all that lies beyond a contour through such points: an
  /// outgoing wave is fixed by its displacement there.
  void
  append_proxy(
    const Domain &domain, Planar origin, Planar offset, double weight, std::vector<PointDof> &dofs);

  /// Proxies along the sides of a box that counts from `origin`, no more than `spacing` apart.
  std::vector<PointDof>
  proxies_around(const Domain &domain, Planar origin, const Box &box, double spacing);

  /// Point sources arranged for the kernel.
  class PointSet
  {
  public:
    explicit PointSet(const std::vector<PointDof> &dofs);

    Index
    n_dofs() const
    {
      return size;
    }

    /// Entry (j, i) is the interaction of dof j of `rows` with dof i of `columns`.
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

      /// From the dofs to all components at the nodes, a component after another, and back.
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
