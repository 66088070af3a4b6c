#include "spaces/dealii/numbering.h"

#include <arcwave/finite_elements.h>

namespace arcwave::internal
{
  const FE_Arc &
  scalar_element(const dealii::FiniteElement<1, 2> &element)
  {
    const FE_Arc *scalar = nullptr;
    for (unsigned int component = 0; component < element.n_components(); ++component)
      {
        const dealii::FiniteElement<1, 2> *part = &element.get_sub_fe(component, 1);
        // A system of one component counts as its own part.
        while (&part->base_element(0) != part)
          part = &part->base_element(0);
        const auto *next = dynamic_cast<const FE_Arc *>(part);
        if (next == nullptr || (scalar != nullptr && next->get_name() != scalar->get_name()))
          reject(element.get_name(), " is not made of copies of one FE_Crack or FE_Rigid");
        scalar = next;
      }
    return *scalar;
  }

  std::vector<Index>
  dofs_by_shape(const dealii::DoFHandler<1, 2>::active_cell_iterator &cell)
  {
    const dealii::FiniteElement<1, 2>           &element = cell->get_fe();
    std::vector<dealii::types::global_dof_index> local(element.n_dofs_per_cell());
    cell->get_dof_indices(local);
    std::vector<Index> indices(local.size());
    for (unsigned int i = 0; i < local.size(); ++i)
      {
        const auto [component, shape]                       = element.system_to_component_index(i);
        indices[shape * element.n_components() + component] = local[i];
      }
    return indices;
  }

  const Arc &
  arc_of_cell(const std::vector<Arc> &arcs, const dealii::Triangulation<1, 2>::cell_iterator &cell)
  {
    const dealii::Triangulation<1, 2> &mesh = cell->get_triangulation();
    if (mesh.n_levels() != 1 || mesh.n_cells() != arcs.size())
      reject("the mesh must have one unrefined cell for each of the ", arcs.size(),
             " arcs, but it has ", mesh.n_active_cells(), " cells on ", mesh.n_levels(), " levels");
    const Arc &arc = arcs[cell->index()];
    for (const unsigned int end : {0, 1})
      if (!(cell->vertex(end).distance(arc.point(2. * end - 1)) <= 1e-10 * arc.length()))
        reject("cell ", cell->index(), " of the mesh does not join the tips of arc ",
               cell->index());
    return arc;
  }

  void
  check_kind(const ArcKind of_element, const ArcKind of_arc, const Index arc)
  {
    if (of_element != of_arc)
      reject("the element is of the wrong kind: arc ", arc,
             of_arc == ArcKind::crack ? " is a crack, and needs FE_Crack" :
                                        " is rigid, and needs FE_Rigid");
  }

  std::vector<ArcDofs>
  dofs_by_arc(const dealii::DoFHandler<1, 2> &dof_handler)
  {
    if (!dof_handler.has_active_dofs())
      reject("the DoFHandler has no unknowns: call distribute_dofs() first");
    if (dof_handler.get_triangulation().n_levels() != 1)
      reject("a mesh of arcs must not be refined: raise the degrees instead");

    std::vector<ArcDofs> result;
    for (const auto &cell : dof_handler.active_cell_iterators())
      {
        const FE_Arc &scalar = scalar_element(cell->get_fe());
        if (dynamic_cast<const FE_WeightedChebyshev *>(&scalar) == nullptr)
          reject("this needs FE_Crack and FE_Rigid on whole arcs, and the space has ",
                 scalar.get_name());
        result.push_back({scalar.kind(), cell->get_fe().n_components(), dofs_by_shape(cell)});
      }
    return result;
  }

  std::vector<ArcDofs>
  dofs_by_arc(const dealii::DoFHandler<1, 2> &dof_handler,
              const std::vector<Arc>         &arcs,
              const Index                     n_components)
  {
    std::vector<ArcDofs> result = dofs_by_arc(dof_handler);
    for (const auto &cell : dof_handler.get_triangulation().active_cell_iterators())
      check_kind(result[cell->index()].kind, arc_of_cell(arcs, cell).kind(), cell->index());
    if (result[0].n_components != n_components)
      reject("the element has ", result[0].n_components, " components, but the displacement has ",
             n_components);
    return result;
  }
} // namespace arcwave::internal
