#pragma once

// The factors A = U^T J U of a real or complex symmetric matrix, without conjugation or pivoting.
// U is upper triangular. J is a diagonal of signs, which are all 1 if the matrix is complex.

#include "base/dense/compact_matrix.h"
#include "base/parallel/communicator.h"

namespace arcwave::internal
{
  /// Replaces the upper triangle by U, and returns J. A pivot is raised to `least_pivot` in size if
  /// it is smaller (static pivoting, Li and Demmel 1998), so the matrix may be singular.
  template <typename Number>
  std::vector<double>
  factor_symmetric(BasicView<Number> a, double least_pivot);

  /// The upper triangle of a symmetric matrix in strips of rows, which are dealt out to the ranks.
  template <typename Number>
  struct UpperStrips
  {
    /// Of the zero matrix.
    UpperStrips(Index n, Communicator ranks);

    /// Adds those entries of a block that lie in this rank's strips. The block begins at that row
    /// and column. Threads may add different blocks.
    void
    add(BasicView<const Number> block, Index row, Index column);

    Communicator ranks;
    Index        size, height;
    /// Each begins with its diagonal block. Those of other ranks are empty.
    std::vector<BasicMatrix<Number>> strips;
  };

  /// Stored factors. Each rank keeps those of its strips.
  class SymmetricFactors
  {
  public:
    SymmetricFactors() = default;

    /// Collective. Pivots are raised to the level of rounding, for a diagonal that is near 1.
    template <typename Number>
    SymmetricFactors(UpperStrips<Number> matrix, CompactMatrix::Precision precision);

    /// b = A^-1 b. The b that is given is the sum over the ranks, and each gets the whole result.
    void
    solve(View b) const;

    Index
    n_bytes() const;

  private:
    struct Strip
    {
      /// The inverse of U's diagonal block, and the rows of U beside it, in parts for the threads.
      CompactMatrix              inverse;
      std::vector<CompactMatrix> beside;
      std::vector<double>        signs;
    };

    Communicator       ranks;
    Index              height = 1;
    std::vector<Strip> strips;
  };

  /// The least_pivot at which a matrix whose diagonal is near 1 has nothing but rounding left.
  template <typename Number>
  constexpr double rounded_pivot = std::numeric_limits<RealPart<Number>>::epsilon();
} // namespace arcwave::internal
