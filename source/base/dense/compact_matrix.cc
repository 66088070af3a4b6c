#include "base/dense/compact_matrix.h"

#include "base/dense/blas.h"

#include <algorithm>
#include <limits>

namespace arcwave::internal
{
  CompactMatrix::CompactMatrix(const ConstView given, const double negligible)
  {
    if (!(largest_magnitude(given) * std::numeric_limits<float>::epsilon() / 2 <= negligible))
      entries = Matrix(given);
    else if (!has_real_entries(given))
      entries = SingleMatrix(given);
    else
      {
        auto &reals = entries.emplace<BasicMatrix<float>>(given.n_rows, given.n_columns);
        for (Index j = 0; j < given.n_columns; ++j)
          for (Index i = 0; i < given.n_rows; ++i)
            reals(i, j) = static_cast<float>(given(i, j).real());
      }
  }

  CompactWeights::CompactWeights(const Interpolation<Complex> &interpolation,
                                 const double                  negligible)
    : skeleton(interpolation.skeleton)
  {
    for (Index row = 0; row < interpolation.weights.n_rows(); ++row)
      if (!std::binary_search(skeleton.begin(), skeleton.end(), row))
        rest.push_back(row);
    of_rest = CompactMatrix(selected_rows(interpolation.weights, rest), negligible);
  }

  void
  CompactWeights::add_expanded(const ConstView on_skeleton, const View on_all) const
  {
    Matrix on_rest(rest.size(), on_all.n_columns);
    of_rest.visit(
      [&](const auto weights) { multiply_add(1, weights, Op::none, on_skeleton, on_rest); });
    add_to_rows(on_rest, rest, on_all);
    add_to_rows(on_skeleton, skeleton, on_all);
  }

  void
  CompactWeights::add_restricted(const ConstView on_all, const View on_skeleton) const
  {
    add(1, selected_rows(on_all, skeleton), on_skeleton);
    of_rest.visit([&](const auto weights) {
      multiply_add(1, weights, Op::transpose, selected_rows(on_all, rest), on_skeleton);
    });
  }
} // namespace arcwave::internal
