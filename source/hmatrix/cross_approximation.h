#pragma once

#include "base/dense/matrix.h"

#include <optional>

namespace arcwave::internal
{
  /// A matrix that can be asked for some of its rows or columns: all that compression knows.
  class BlockGenerator
  {
  public:
    virtual ~BlockGenerator() = default;

    virtual Index
    n_rows() const = 0;
    virtual Index
    n_columns() const = 0;

    /// Column k of `out` becomes row rows[k] of the matrix.
    virtual void
    fill_rows(const std::vector<Index> &rows, View out) const = 0;
    virtual void
    fill_columns(const std::vector<Index> &columns, View out) const = 0;
  };

  /// The matrix left right^T.
  struct LowRank
  {
    Matrix left, right;
  };

  /// Adaptive cross approximation in batches, so that its work is in matrix products. It ends when
  /// a batch of fresh rows, part of them spread evenly and part where the error was last largest,
  /// is matched to `threshold` in every entry. It also ends if the errors stop falling below
  /// `noise_ceiling`. The first batch includes `first_rows`. Returns nothing if the rank would pass
  /// `max_rank`.
  std::optional<LowRank>
  approximate_by_crosses(const BlockGenerator     &generator,
                         const std::vector<Index> &first_rows,
                         double                    threshold,
                         double                    noise_ceiling,
                         Index                     max_rank);
} // namespace arcwave::internal
