#pragma once

#include "base/dense/compact_matrix.h"
#include "hmatrix/cross_approximation.h"
#include "operators/terms/rough_block.h"
#include "spaces/discretization.h"

namespace arcwave::internal
{
  /// About the modes that the fields of other arcs' edges have on a smooth arc, if they are close.
  Index
  modes_from_edges(const Domain             &domain,
                   Index                     arc,
                   const std::vector<Index> &edges,
                   double                    accuracy);

  /// The scaled Galerkin block between two networks. Modes that the accuracy does not need are left
  /// out, and the rest is dense or factored, whichever is smaller. Its transpose is not stored.
  class CrossBlock
  {
  public:
    /// The rows belong to networks[0]. With `headroom` it keeps more modes than the bases have, if
    /// it can, for those that extend them.
    CrossBlock(const Discretization &discretization,
               std::array<Index, 2>  networks,
               bool                  headroom,
               double                accuracy);

    Index
    row_network() const
    {
      return networks[0];
    }

    Index
    column_network() const
    {
      return networks[1];
    }

    Index
    n_rows() const
    {
      return factored ? factors.left.n_rows() : dense.n_rows();
    }

    Index
    n_columns() const
    {
      return factored ? factors.right.n_rows() : dense.n_columns();
    }

    /// The modes that the other network's field has on that of the rows (side 0) or the columns.
    Index
    neighbour_modes(const Index side) const
    {
      return reached_modes[side];
    }

    /// Whether the block is complete for extensions of its bases with these numbers of unknowns.
    bool
    serves(Index n_row_unknowns, Index n_column_unknowns) const;

    /// add_symmetric_pair() for the unknowns of the two networks.
    void
    add_product(ConstView x_rows, ConstView x_columns, View y_rows, View y_columns) const;

    /// Adds the entries for as many unknowns as `block` has.
    void
    add_to(View block) const;

    /// Without the terms and modes that are about `negligible`.
    RoughBlock
    rough(double negligible) const;

    Index
    n_bytes() const
    {
      return dense.n_bytes() + factors.left.n_bytes() + factors.right.n_bytes() +
             minor_left.n_bytes() + minor_right.n_bytes();
    }

    /// The size of what was left out or could not be resolved.
    double
    error() const
    {
      return neglected;
    }

  private:
    void
    sample_series(const Domain        &domain,
                  std::array<Index, 2> arcs,
                  std::array<Index, 2> most_modes,
                  double               accuracy);

    void
    integrate_elements(const Discretization &discretization, double accuracy);

    /// Stores the leading rows and columns of a product, in whichever form is smaller.
    void
    store(const LowRank &all, std::array<Index, 2> n_unknowns, double accuracy);

    /// Keeps the leading rows of both factors.
    void
    store_factored(const LowRank &all, std::array<Index, 2> n_unknowns, double accuracy);

    std::array<Index, 2> networks;
    /// It is one or the other, as `factored` says.
    CompactMatrix dense;
    LowRank       factors;
    /// Terms so small that single precision and fewer modes do for them.
    SingleMatrix minor_left, minor_right;
    bool         factored = false;
    /// Whether most_modes, rather than the accuracy, set the number of rows or columns.
    std::array<bool, 2>  clipped{};
    std::array<Index, 2> reached_modes{};
    double               neglected = 0;
  };
} // namespace arcwave::internal
