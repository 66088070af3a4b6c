#pragma once

// Interpolative decompositions (Cheng, Gimbutas, Martinsson and Rokhlin 2005). `Number` is double,
// Single or Complex.

#include "base/dense/matrix.h"

namespace arcwave::internal
{
  /// A matrix W of full rank whose rows on a skeleton are the identity.
  template <typename Number>
  struct Interpolation
  {
    using Dense = BasicMatrix<Number>;
    using Given = BasicView<const Number>;

    static Interpolation
    identity(Index n);

    Index
    n_rows() const
    {
      return skeleton.size() + rest.size();
    }

    Index
    rank() const
    {
      return skeleton.size();
    }

    /// a W
    Dense
    combine_columns(Given a) const;

    /// W^T a
    Dense
    combine_rows(Given a) const;

    /// W times another.
    Interpolation
    operator*(const Interpolation &inner) const;

    /// A basis of all z with W^T z = 0.
    Interpolation
    complement() const;

    Dense
    expanded() const;

    /// Row skeleton[k] is the unit vector k, and row rest[i] is row i of `of_rest`.
    std::vector<Index> skeleton, rest;
    Dense              of_rest;
  };

  /// Finds W with a ~ a(:, skeleton) W^T. Columns are kept until none of the others is farther than
  /// `threshold` from their span. The skeleton is in ascending order.
  template <typename Number>
  Interpolation<Number>
  interpolate_columns(BasicMatrix<Number> a, double threshold);

  /// The same from the upper triangle of a^H a, which shows half of the digits only.
  template <typename Number>
  Interpolation<Number>
  interpolate_from_gram(BasicMatrix<Number> gram, double threshold);

  /// A basis of all z with a^T z = 0, for an `a` with independent columns.
  template <typename Number>
  Interpolation<Number>
  left_null_space(BasicMatrix<Number> a);
} // namespace arcwave::internal
