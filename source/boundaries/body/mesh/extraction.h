#pragma once

// From deal.II's description of a body to the plain arrays of mesh.h.

#include <deal.II/dofs/dof_handler.h>
#include <deal.II/fe/mapping.h>
#include <deal.II/lac/affine_constraints.h>

#include "boundaries/body/mesh/mesh.h"

namespace arcwave::internal
{
  /// Rejects an element or a mesh that the coupling does not support.
  BodyMesh
  extract_mesh(const dealii::Mapping<2> &mapping, const dealii::DoFHandler<2> &dof_handler);

  template <typename Number>
  Constraints
  extract_constraints(const dealii::AffineConstraints<Number> &constraints, const Index n_dofs)
  {
    dealii::AffineConstraints<Number> closed;
    closed.copy_from(constraints);
    closed.close();
    Constraints result;
    for (const auto &line : closed.get_lines())
      result.lines.push_back(
        {line.index, {line.entries.begin(), line.entries.end()}, line.inhomogeneity});
    result.check_range(n_dofs);
    return result;
  }
} // namespace arcwave::internal
