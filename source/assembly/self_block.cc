#include "assembly/self_block.h"

#include "assembly/element_blocks.h"
#include "assembly/loose_blocks.h"
#include "assembly/series_block.h"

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
