#pragma once

#include "base/dense/lu.h"
#include "base/dense/symmetric_matrix.h"

#include <optional>

namespace arcwave::internal
{
  /// The multiple scattering among the parts of a cluster, in single precision. They answer the
  /// fields z with -S z, where S has a block for each part, and cause the fields C y at each other.
  class ClusterScattering
  {
  public:
    /// Among many small parts, with all of C.
    static ClusterScattering
    of_many(std::vector<SingleMatrix> responses, const SingleMatrix &coupling);

    /// Between two parts, with the block of C whose rows belong to the first. That part is
    /// eliminated, which leaves a system of half the size.
    static ClusterScattering
    of_two(std::vector<SingleMatrix> responses, SingleMatrix coupling);

    /// W^T S (I + C S)^-1 W, which is S for the whole cluster if its fields have the form W z. It
    /// must come before compact().
    SingleMatrix
    response(const SingleMatrix &weights) const;

    /// Keeps half of each symmetric block. It must come before the products.
    void
    compact();

    /// y - S z
    Matrix
    less_answers(ConstView y, ConstView z) const;

    /// z = (I + C S)^-1 C y, or the transpose of that, which differs by the rounding of the
    /// factors.
    Matrix
    fields(ConstView y, bool transpose) const;

    Index
    n_bytes() const;

  private:
    SingleMatrix
    responses_times(BasicView<const Single> fields) const;

    std::vector<SingleMatrix>            full_responses;
    std::vector<SymmetricMatrix<Single>> responses;
    /// (I + C S)^-1 C for many parts, and the block B of C for two.
    SingleMatrix coupling;
    /// For two parts, those of I - B^T S_1 B S_2.
    std::optional<LU<Single>> factors;
  };
} // namespace arcwave::internal
