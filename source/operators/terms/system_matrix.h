#pragma once

#include "hmatrix/h2_matrix.h"
#include "hmatrix/sparse_entry.h"
#include "operators/terms/constraint_term.h"
#include "operators/terms/layer_potentials.h"
#include "operators/terms/stored_map.h"

namespace arcwave::internal
{
  /// The scaled Galerkin matrix, which is complex symmetric. It is the sum of
  ///
  ///     layer potentials + reflections + constraints + face law,
  ///
  /// of which the first is an H2-matrix, the next two are of low rank, and the last is sparse.
  class SystemMatrix : public StoredMap
  {
  public:
    using Settings = LayerPotentials::Settings;

    /// Collective. `previous` is null, or has the same kernel and settings, with any arcs and any
    /// boundary. All of its blocks that still serve are shared, and it is let go first.
    SystemMatrix(std::shared_ptr<const Discretization> discretization,
                 const Settings                       &settings,
                 Communicator                          ranks,
                 Monitor                              &monitor,
                 std::shared_ptr<const SystemMatrix>   previous = nullptr);

    void
    apply(ConstView x, View y, bool transpose) const override;

    const hmatrix::H2Matrix &
    layer_potentials() const
    {
      return *potentials;
    }

    /// The unknown for each of its rows.
    const std::vector<Index> &
    order() const
    {
      return generator->patchwork().order;
    }

    /// These two are null if there are none.
    const std::shared_ptr<const LowRankTerm> &
    reflections() const
    {
      return reflection_term;
    }

    const std::shared_ptr<const ConstraintTerm> &
    constraints() const
    {
      return constraint_term;
    }

    const std::vector<hmatrix::SparseEntry> &
    face_law() const
    {
      return local_term;
    }

    /// The size of what was neglected in each network's blocks.
    const std::vector<double> &
    errors() const
    {
      return network_errors;
    }

    /// The same for the terms whose errors act on the values of openings. Those of the near field
    /// act on their slopes alone.
    double
    error_on_values() const;

    /// The number of modes that the fields of its close neighbours have on each series.
    const std::vector<double> &
    neighbour_modes() const
    {
      return modes_of_neighbours;
    }

    Index
    n_bytes() const override;

    /// The share of all entries that this rank's near field does not leave out.
    double
    nonzero_share() const;

  private:
    void
    main_product(ConstView x, View y) const override;

    bool
    has_other_parts() const override;

    std::vector<const LowRankTerm *>
    low_rank_terms() const;

    void
    collect_errors();

    bool
    has_far_field() const;

    CompactMatrix::Precision
    far_precision() const;

    double                                   accuracy;
    std::shared_ptr<const LayerPotentials>   generator;
    std::shared_ptr<const hmatrix::H2Matrix> potentials;
    std::shared_ptr<const LowRankTerm>       reflection_term;
    std::shared_ptr<const ConstraintTerm>    constraint_term;
    std::vector<hmatrix::SparseEntry>        local_term;
    std::vector<double>                      network_errors, modes_of_neighbours;
  };
} // namespace arcwave::internal
