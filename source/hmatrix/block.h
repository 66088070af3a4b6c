#pragma once

#include "base/dense/compact_matrix.h"
#include "hmatrix/cross_approximation.h"

#include <array>

namespace arcwave::internal::hmatrix
{
  /// A block in the numbers of a factorisation. It is `left`, or that times the transpose of
  /// `right`. Those two may stop short, and go on with zeros.
  template <typename Number>
  struct PlainBlock
  {
    bool
    is_factored() const
    {
      return right.n_rows() > 0;
    }

    BasicMatrix<Number> left, right;
  };

  /// An off-diagonal block of the near field: dense or of low rank, whichever is smaller. It may
  /// have more rows and columns than are used, or leave out the last ones as negligible.
  class Block
  {
  public:
    /// Rounding changes no entry by more than `negligible`.
    Block(ConstView entries, double negligible);

    /// The leading rows and columns of a product whose terms fall in size, as those of ACA do.
    Block(const LowRank &product, std::array<Index, 2> shape, double accuracy);

    Index
    n_rows() const;

    Index
    n_columns() const;

    void
    add_symmetric_pair(ConstView x_rows, ConstView x_columns, View y_rows, View y_columns) const;

    /// Writes as many entries as `out` has, which must be zero before.
    template <typename Number>
    void
    copy_to(BasicView<Number> out) const;

    /// Without the terms and the last rows and columns that are about `negligible`.
    template <typename Number>
    PlainBlock<Number>
    plain(std::array<Index, 2> shape, double negligible) const;

    Index
    n_bytes() const;

    /// The size of what was left out, or could not be resolved.
    double error = 0;
    /// The rows and the columns that would not be negligible, however many there were.
    std::array<Index, 2> reach{};

  private:
    /// left right^T
    struct Product
    {
      CompactMatrix left, right;
    };

    /// One of these is empty. A second product has terms so small that single precision and fewer
    /// rows do for them.
    CompactMatrix        dense;
    std::vector<Product> products;
  };
} // namespace arcwave::internal::hmatrix
