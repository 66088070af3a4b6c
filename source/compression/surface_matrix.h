#pragma once

#include "boundaries/layered/echoes/echo_terms.h"
#include "compression/system_matrix.h"

namespace arcwave::internal
{
  /// The SystemMatrix of a half-plane or a plate: that of the arcs and collars in the unbounded
  /// solid, and the echoes, which every rank holds.
  class SurfaceMatrix : public SystemMatrix
  {
  public:
    SurfaceMatrix(std::shared_ptr<const SystemMatrix> unbounded, double accuracy, Monitor &monitor);

    void
    apply(ConstView x, View y, bool transpose) const override;

    /// A small matrix is factored. For a large one, the preconditioner of the unbounded solid gets
    /// the main part of the echoes by Woodbury's formula.
    std::shared_ptr<const StoredMap>
    preconditioner(double           threshold,
                   Monitor         &monitor,
                   const StoredMap *previous,
                   bool             keep_coarse) const override;

    Index
    n_bytes() const override
    {
      return unbounded->n_bytes() + echoes.n_bytes();
    }

    double
    stiffening() const override
    {
      return unbounded->stiffening();
    }

    double
    nonzero_share() const override
    {
      return unbounded->nonzero_share();
    }

    const std::shared_ptr<const SystemMatrix> unbounded;

  private:
    EchoMatrix echoes;
  };
} // namespace arcwave::internal
