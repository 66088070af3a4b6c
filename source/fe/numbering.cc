#include "fe/numbering.h"

#include <arcwave/finite_elements.h>

namespace arcwave::internal
{
  namespace
  {
    /// The scalar element of which `element` consists.
    const FE_WeightedChebyshev &
    scalar_element(const dealii::FiniteElement<1, 2> &element)
    {
      const FE_WeightedChebyshev *scalar = nullptr;
      for (unsigned int component = 0; component < element.n_components(); ++component)
        {
          const dealii::FiniteElement<1, 2> *part = &element.get_sub_fe(component, 1);
          // A system of one component counts as its own part.
          while (&part->base_element(0) != part)
            part = &part->base_element(0);
          const auto *next = dynamic_cast<const FE_WeightedChebyshev *>(part);
          if (next == nullptr || (scalar != nullptr && (next->kind() != scalar->kind() ||
                                                        next->degree != scalar->degree)))
            reject(element.get_name(), " is not made of copies of one FE_Crack or FE_Rigid");
          scalar = next;
        }
      return *scalar;
    }
  } // namespace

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
        const dealii::FiniteElement<1, 2>           &element = cell->get_fe();
        std::vector<dealii::types::global_dof_index> local(element.n_dofs_per_cell());
        ArcDofs dofs{scalar_element(element).kind(), element.n_components(),
                     std::vector<Index>(local.size())};
        cell->get_dof_indices(local);
        for (unsigned int i = 0; i < local.size(); ++i)
          {
            const auto [component, mode] = element.system_to_component_index(i);
            dofs.indices[mode * dofs.n_components + component] = local[i];
          }
        result.push_back(std::move(dofs));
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
