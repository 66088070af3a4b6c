#pragma once

#include "hmatrix/far_field.h"
#include "hmatrix/near_field.h"

namespace arcwave::internal::hmatrix
{
  /// A real or complex symmetric H2-matrix (Hackbusch, Khoromskij and Sauter 2000), whose storage
  /// is nearly linear in its size and is spread over the ranks. It never changes.
  class H2Matrix
  {
  public:
    struct Settings
    {
      FarField::Settings far_field;
      Admissibility      admissibility;
      /// See BlockTree.
      Index top_depth;
    };

    /// Collective. `previous` is null, or a matrix of the same kernel and settings from whose tree
    /// this one follows. All of its blocks that still serve are shared, and it is let go before any
    /// new ones are made.
    H2Matrix(ClusterTree                      tree,
             std::shared_ptr<const Generator> generator,
             const Settings                  &settings,
             Communicator                     ranks,
             Monitor                         &monitor,
             std::shared_ptr<const H2Matrix>  previous);

    H2Matrix(const H2Matrix &) = delete;

    H2Matrix &
    operator=(const H2Matrix &) = delete;

    const Generator &
    generator() const
    {
      return *entries;
    }

    const std::shared_ptr<const Partition> &
    partition() const
    {
      return blocks;
    }

    const NearField &
    near_field() const
    {
      return near;
    }

    const FarField &
    far_field() const
    {
      return far;
    }

    /// y += A x, for vectors that have the rows which this rank owns. Collective.
    void
    add_product(ConstView x, View y) const;

    /// On this rank.
    Index
    n_bytes() const
    {
      return near.n_bytes() + far.n_bytes();
    }

  private:
    std::shared_ptr<const Generator> entries;
    std::shared_ptr<const Partition> blocks;
    NearField                        near;
    FarField                         far;
    /// The columns that a product takes at a time.
    Index batch = 1;
  };
} // namespace arcwave::internal::hmatrix
