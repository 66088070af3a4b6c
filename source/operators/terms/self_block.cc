#include "operators/terms/self_block.h"

#include "operators/terms/element_blocks.h"
#include "operators/terms/rigid_modes.h"
#include "operators/terms/series_block.h"

namespace arcwave::internal
{
  SelfBlock
  assemble_self_block(const Discretization &discretization,
                      const Index           network,
                      const double          accuracy)
  {
    const Domain &domain = discretization.domain();
    const Basis  &basis  = discretization.basis(network);
    if (const std::optional<Index> arc = basis.series_arc())
      return assemble_series_block(domain, *arc, basis.n_functions(), accuracy);

    Matrix block = couple_own_elements(domain, Patch(basis), accuracy);
    hold_loose_blocks(discretization, network, block);
    return {SymmetricMatrix<Complex>(block), accuracy};
  }
} // namespace arcwave::internal
