#pragma once

#include "base/parallel/linear_map.h"
#include "hmatrix/partition.h"
#include "spaces/discretization.h"

namespace arcwave::internal
{
  /// A symmetric map between the scaled unknowns of a discretization, whose main part is
  /// hierarchical.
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

    /// None, if there are parts that need whole vectors.
    std::optional<std::vector<Index>>
    own_rows() const override;

    /// Of the main part.
    void
    apply_to_own_rows(ConstView x, View y, bool transpose) const override;

    /// What this rank stores.
    virtual Index
    n_bytes() const = 0;

  protected:
    StoredMap(std::shared_ptr<const Discretization> discretization, Communicator ranks);

    /// `order` has the unknown for each row of the partition.
    void
    own(const hmatrix::Partition &partition, const std::vector<Index> &order);

    /// Calls product(x, y), which is real in statics. There it takes two real vectors as the parts
    /// of one.
    void
    in_pairs(ConstView x, View y, const std::function<void(ConstView, View)> &product) const;

    /// y = A x for the main part, on whole vectors, which may be the same.
    void
    apply_main_part(ConstView x, View y) const;

    std::shared_ptr<const Discretization> space;
    Communicator                          communicator;

  private:
    /// On this rank's rows. y is zero before.
    virtual void
    main_product(ConstView x, View y) const = 0;

    virtual bool
    has_other_parts() const = 0;

    std::vector<Index> rows;
  };
} // namespace arcwave::internal
