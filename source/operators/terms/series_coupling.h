#pragma once

#include "hmatrix/block.h"
#include "spaces/domain.h"

namespace arcwave::internal
{
  /// The scaled Galerkin block between the series on two arcs, by ACA wherever that pays. It has
  /// the modes that the accuracy needs, up to `most_modes`.
  hmatrix::Block
  couple_series(const Domain        &domain,
                std::array<Index, 2> arcs,
                std::array<Index, 2> most_modes,
                double               accuracy);

  /// About the modes that the fields of other arcs' edges have on a smooth arc, if they are close.
  Index
  modes_from_edges(const Domain             &domain,
                   Index                     arc,
                   const std::vector<Index> &edges,
                   double                    accuracy);
} // namespace arcwave::internal
