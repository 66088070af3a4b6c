#pragma once

#include "base/parallel/linear_map.h"
#include "base/parallel/monitor.h"
#include "spaces/discretization.h"

namespace arcwave::internal
{
  /// A map between the scaled unknowns of a discretization, which is stored.
  class StoredMap : public LinearMap
  {
  public:
    Index
    n_rows() const override
    {
      return space->size();
    }

    const Communicator &
    ranks() const override
    {
      return communicator;
    }

    const Discretization &
    discretization() const
    {
      return *space;
    }

    const std::shared_ptr<const Discretization> &
    shared_discretization() const
    {
      return space;
    }

    /// What this rank stores.
    virtual Index
    n_bytes() const = 0;

    /// Whether this is a preconditioner that was found to err by rounding alone.
    virtual bool
    is_exact_inverse() const
    {
      return false;
    }

  protected:
    StoredMap(std::shared_ptr<const Discretization> discretization, Communicator ranks)
      : space(std::move(discretization))
      , communicator(std::move(ranks))
    {}

    /// apply() for a map that has own_rows().
    void
    sum_terms(ConstView x, View y, bool transpose) const;

    std::shared_ptr<const Discretization> space;
    Communicator                          communicator;
  };

  /// The scaled Galerkin matrix of all networks: V between rigid arcs, W between cracks, and the
  /// double layer and its transpose between the two kinds. It is complex symmetric.
  class SystemMatrix : public StoredMap
  {
  public:
    struct Options
    {
      /// The size of scaled entries that may be neglected.
      double accuracy;
      /// Whether distant networks interact in clusters.
      bool hierarchical;
      /// Whether cross blocks keep more modes than the degrees use, for higher degrees to come.
      bool headroom;
      /// With more unknowns on panels, the blocks are those of patches and not of networks.
      double most_dense_unknowns = infinity;

      bool
      asks_for_patches(const Discretization &space) const;
    };

    /// Shares all blocks of `previous`, a matrix of the same domain and options or null, that still
    /// serve. If none can, it is let go first.
    static std::shared_ptr<const SystemMatrix>
    assemble(const std::shared_ptr<const Discretization> &space,
             const Options                               &options,
             const Communicator                          &ranks,
             Monitor                                     &monitor,
             std::shared_ptr<const SystemMatrix>          previous);

    /// An approximate inverse, which neglects couplings below `threshold`. It shares what it can of
    /// `previous`, which may be null, and with `keep_coarse` also what higher degrees hardly
    /// change.
    virtual std::shared_ptr<const StoredMap>
    preconditioner(double           threshold,
                   Monitor         &monitor,
                   const StoredMap *previous,
                   bool             keep_coarse) const = 0;

    /// The size of what was neglected in each network's blocks.
    const std::vector<double> &
    errors() const
    {
      return network_errors;
    }

    /// The number of modes that the fields of its close neighbours have on each network.
    const std::vector<double> &
    neighbour_modes() const
    {
      return modes_of_neighbours;
    }

    /// The share by which each panel's block with itself is too large, to hold motions that have
    /// less energy than the errors of the blocks. If it is not zero, those errors act on the slopes
    /// of openings, as this one does.
    virtual double
    stiffening() const
    {
      return 0;
    }

    /// The share of entries that the truncation of modes leaves in this rank's part.
    virtual double
    nonzero_share() const = 0;

  protected:
    using StoredMap::StoredMap;

    std::vector<double> network_errors, modes_of_neighbours;
  };
} // namespace arcwave::internal
