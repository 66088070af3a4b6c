#pragma once

#include "base/dense/low_rank.h"

#include <variant>

namespace arcwave::internal
{
  /// A matrix that is held in single precision if its entries are small enough for that, and then
  /// as real numbers if it has no others. Products
  /// with it are in double precision either way.
  class CompactMatrix
  {
  public:
    CompactMatrix() = default;

    /// Rounding changes no entry by more than `negligible`.
    CompactMatrix(ConstView entries, double negligible);

    /// Calls `use` with a view of the entries, in the precision that they have.
    template <typename Use>
    auto
    visit(const Use &use) const
    {
      return std::visit([&](const auto &matrix) { return use(matrix.view()); }, entries);
    }

    Index
    n_rows() const
    {
      return visit([](const auto view) { return view.n_rows; });
    }

    Index
    n_columns() const
    {
      return visit([](const auto view) { return view.n_columns; });
    }

    Index
    n_bytes() const
    {
      return std::visit([](const auto &matrix) { return matrix.n_bytes(); }, entries);
    }

  private:
    std::variant<SingleMatrix, BasicMatrix<float>, Matrix> entries;
  };

  /// The weights W of an Interpolation, without the rows of its skeleton, which are the identity.
  class CompactWeights
  {
  public:
    CompactWeights() = default;

    CompactWeights(const Interpolation<Complex> &interpolation, double negligible);

    Index
    n_rows() const
    {
      return skeleton.size() + rest.size();
    }

    /// on_all += W on_skeleton
    void
    add_expanded(ConstView on_skeleton, View on_all) const;

    /// on_skeleton += W^T on_all
    void
    add_restricted(ConstView on_all, View on_skeleton) const;

    Index
    n_bytes() const
    {
      return of_rest.n_bytes() + n_rows() * sizeof(Index);
    }

  private:
    std::vector<Index> skeleton, rest;
    CompactMatrix      of_rest;
  };
} // namespace arcwave::internal
