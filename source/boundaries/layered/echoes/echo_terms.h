#pragma once

// What free faces add to the unbounded solid with collars, as sums over modes.
//
// Let c(k) be the share of short waves. An opening of the whole face would cancel the traction of
// the arcs. The collars are driven by the share c of that traction alone, so they open by the share
// c of that opening, which is nil beyond them. If the arcs feel the share c of that in turn, the
// share 1 - c^2 of the echo is left to modes. In the unbounded solid, arcs and collars feel each
// other in full, so the share 1 - c of that is taken away by modes too.

#include "base/common/memory.h"
#include "boundaries/layered/echoes/mode_moments.h"
#include "operators/terms/low_rank_term.h"

namespace arcwave::internal
{
  /// The field that the unknowns of a support add in a box, as a sum over the modes of a rule.
  class EchoTerm
  {
  public:
    /// One for the echoes of the arcs, and one for the long waves of the collars on each face.
    static std::vector<EchoTerm>
    all(const Discretization &space,
        const LayeredMedium  &layered_medium,
        const Box            &targets,
        double                accuracy);

    /// Those whose targets are the arcs themselves.
    static std::vector<EchoTerm>
    among_arcs(const Discretization &space, double accuracy);

    /// Turns moments for the mode number `first` and those after it, at `sign` times their
    /// wavenumbers, into weighted amplitudes.
    void
    radiate(Index first, double sign, View moments) const;

    /// The moments of a support for all modes, one sign below the other. Those that are `radiated`
    /// have become amplitudes, whose products with the moments of another support are what that
    /// feels.
    Matrix
    all_moments(const Support &support, double centre, bool radiated) const;

    LayeredMedium  layered_medium;
    WavenumberRule rule;
    Support        sources;
    /// That of the collars, unless the sources are the arcs.
    std::optional<Index> face;
  };

  /// The scaled Galerkin matrix of all terms, which is complex symmetric.
  class EchoMatrix : public LowRankTerm
  {
  public:
    /// Rejects a matrix for which the `memory` would not do.
    EchoMatrix(const Discretization &space, double accuracy, const common::MemoryLimit &memory);

    void
    add_product(ConstView x, View y) const override;

    void
    add_to(View dense) const override;

    Index
    n_bytes() const override;

    double
    rounding() const override
    {
      return largest_rounding;
    }

  private:
    /// A block between channels, which the matrix has together with its transpose. It is left^T
    /// right, or `right` alone if that is smaller. Unless the columns are collars, the two supports
    /// are the same.
    struct Block
    {
      Support rows, columns;
      Matrix  left, right;
    };

    static Block
    assemble(const Discretization      &space,
             const EchoTerm            &term,
             double                     centre,
             double                     accuracy,
             const common::MemoryLimit &memory);

    std::vector<Block> blocks;
    double             largest_rounding = 0;
  };
} // namespace arcwave::internal
