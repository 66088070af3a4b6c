#pragma once

// How the elements of a Discretization appear in a DoFHandler.

#include "spaces/discretization.h"

#include <deal.II/dofs/dof_handler.h>
#include <deal.II/lac/affine_constraints.h>

namespace arcwave::internal
{
  /// Whether some element is a panel. Otherwise each arc is one cell with a series.
  bool
  has_panels(const Discretization &space);

  bool
  has_panels(const dealii::DoFHandler<1, 2> &dof_handler);

  /// The tip of FE_Panel, or nothing for a series.
  std::optional<int>
  panel_tip(const Element &element);

  /// The degree of the element's FE_Arc.
  unsigned int
  degree_of(const Element &element);

  /// For each element, the unknowns of its cell by shape and then component. Rejects a DoFHandler
  /// that does not have these elements.
  std::vector<std::vector<Index>>
  dofs_by_element(const dealii::DoFHandler<1, 2> &dof_handler, const Discretization &space);

  /// For each unknown of a Discretization, the unknown of a DoFHandler that equals it.
  std::vector<Index>
  free_dofs(const std::vector<std::vector<Index>> &dofs, const Discretization &space);

  /// Expresses all the others in these.
  void
  make_constraints(const std::vector<std::vector<Index>> &dofs,
                   const Discretization                  &space,
                   dealii::AffineConstraints<double>     &constraints);
} // namespace arcwave::internal
