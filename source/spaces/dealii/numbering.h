#pragma once

#include <deal.II/dofs/dof_handler.h>

#include "base/errors.h"
#include "base/types.h"

#include <arcwave/arc.h>
#include <arcwave/finite_elements.h>

namespace arcwave::internal
{
  /// Rejects a cell that is not the one which make_triangulation() made for its arc.
  const Arc &
  arc_of_cell(const std::vector<Arc> &arcs, const dealii::Triangulation<1, 2>::cell_iterator &cell);

  /// The scalar element of which `element` consists. Rejects any other.
  const FE_Arc &
  scalar_element(const dealii::FiniteElement<1, 2> &element);

  /// The unknowns of a cell, by shape and then component.
  std::vector<Index>
  dofs_by_shape(const dealii::DoFHandler<1, 2>::active_cell_iterator &cell);

  /// The unknowns that a DoFHandler has on one arc.
  struct ArcDofs
  {
    ArcKind kind;
    Index   n_components;
    /// By mode and then component, which is the order of a Discretization.
    std::vector<Index> indices;

    Index
    n_modes() const
    {
      return indices.size() / n_components;
    }
  };

  /// Rejects a DoFHandler whose elements are not those of the arcs' spaces.
  std::vector<ArcDofs>
  dofs_by_arc(const dealii::DoFHandler<1, 2> &dof_handler);

  /// Also rejects one that does not fit these arcs and components. It may have any degrees.
  std::vector<ArcDofs>
  dofs_by_arc(const dealii::DoFHandler<1, 2> &dof_handler,
              const std::vector<Arc>         &arcs,
              Index                           n_components);

  /// Rejects an element that is made for the other kind of arc.
  void
  check_kind(ArcKind of_element, ArcKind of_arc, Index arc);

  inline void
  check_size(const Index size, const Index needed)
  {
    if (size != needed)
      reject("a vector has the wrong size: ", size, " entries where ", needed, " are needed");
  }

  inline unsigned int
  n_components_of(const Polarization polarization)
  {
    return polarization == Polarization::in_plane ? 2 : 1;
  }
} // namespace arcwave::internal
