#pragma once

#include "base/parallel/linear_map.h"

#include <optional>

namespace arcwave::internal
{
  /// Picks entries of a stored vector, in any order, and multiplies each by a factor.
  struct Selection
  {
    /// An entry that has no place there is zero.
    std::vector<std::optional<Index>> stored;
    std::vector<double>               factors;

    Index
    size() const
    {
      return stored.size();
    }

    void
    pick(const ConstView whole, const View picked) const
    {
      for (Index j = 0; j < whole.n_columns; ++j)
        for (Index i = 0; i < size(); ++i)
          picked(i, j) = stored[i] ? factors[i] * whole(*stored[i], j) : 0;
    }

    /// The transpose of pick().
    Matrix
    spread(const ConstView picked, const Index n_stored) const
    {
      Matrix whole(n_stored, picked.n_columns);
      for (Index j = 0; j < picked.n_columns; ++j)
        for (Index i = 0; i < size(); ++i)
          if (stored[i])
            whole(*stored[i], j) = factors[i] * picked(i, j);
      return whole;
    }
  };

  /// R A C^T for a stored square map A and the selections R and C. If they select the same entries,
  /// it is the identity on those that are not stored.
  class SelectedMap : public LinearMap
  {
  public:
    SelectedMap(std::shared_ptr<const LinearMap> stored, Selection rows, Selection columns)
      : stored(std::move(stored))
      , rows(std::move(rows))
      , columns(std::move(columns))
      , is_diagonal(this->rows.stored == this->columns.stored)
    {}

    Index
    n_rows() const override
    {
      return rows.size();
    }

    Index
    n_columns() const override
    {
      return columns.size();
    }

    const Communicator &
    ranks() const override
    {
      return stored->ranks();
    }

    void
    apply(const ConstView x, const View y, const bool transpose) const override
    {
      Matrix product(stored->n_rows(), x.n_columns);
      stored->apply((transpose ? rows : columns).spread(x, stored->n_rows()), product, transpose);
      (transpose ? columns : rows).pick(product, y);
      for (Index i = 0; is_diagonal && i < rows.size(); ++i)
        if (!rows.stored[i])
          copy(x.rows(i, 1), y.rows(i, 1));
    }

  private:
    std::shared_ptr<const LinearMap> stored;
    Selection                        rows, columns;
    bool                             is_diagonal;
  };
} // namespace arcwave::internal
