#include "spaces/dealii/cells.h"

#include "base/invariant.h"
#include "spaces/dealii/numbering.h"

#include <arcwave/finite_elements.h>

#include <deal.II/dofs/dof_accessor.h>

#include <numeric>

namespace arcwave::internal
{
  namespace
  {
    constexpr Index unset = std::numeric_limits<Index>::max();

    Index
    n_dofs(const std::vector<std::vector<Index>> &dofs)
    {
      return std::accumulate(
        dofs.begin(), dofs.end(), Index(0),
        [](const Index sum, const auto &of_element) { return sum + of_element.size(); });
    }

    /// Calls visit(dof, unknown, factor) for each part that an unknown of the Discretization has in
    /// one of the DoFHandler.
    template <typename Visit>
    void
    for_each_link(const std::vector<std::vector<Index>> &dofs,
                  const Discretization                  &space,
                  const Visit                           &visit)
    {
      const Index c = space.domain().n_components();
      for (Index network = 0, element = 0; network < space.n_networks(); ++network)
        for (const Basis::Member &member : space.basis(network).members())
          {
            for (const auto &[shape, function, factor] : member.links)
              for (Index a = 0; a < c; ++a)
                visit(dofs[element][c * shape + a], space.offset(network) + c * function + a,
                      factor);
            ++element;
          }
    }
  } // namespace

  bool
  has_panels(const Discretization &space)
  {
    for (Index element = 0; element < space.n_elements(); ++element)
      if (panel_tip(space.element(element)))
        return true;
    return false;
  }

  bool
  has_panels(const dealii::DoFHandler<1, 2> &dof_handler)
  {
    const dealii::hp::FECollection<1, 2> &elements = dof_handler.get_fe_collection();
    for (unsigned int k = 0; k < elements.size(); ++k)
      if (dynamic_cast<const FE_Panel *>(&scalar_element(elements[k])) != nullptr)
        return true;
    return false;
  }

  std::optional<int>
  panel_tip(const Element &element)
  {
    const auto [tips, side] = element.substitution();
    if (tips == Substitution::Tips::both)
      return {};
    return tips == Substitution::Tips::one ? static_cast<int>(side) : 0;
  }

  unsigned int
  degree_of(const Element &element)
  {
    return element.n_shapes() -
           (panel_tip(element) && element.kind() == SourceKind::opening ? 2 : 1);
  }

  std::vector<std::vector<Index>>
  dofs_by_element(const dealii::DoFHandler<1, 2> &dof_handler, const Discretization &space)
  {
    if (!dof_handler.has_active_dofs() ||
        dof_handler.get_triangulation().n_active_cells() != space.n_elements())
      reject("the DoFHandler must have unknowns on one cell for each of the ", space.n_elements(),
             " panels and series: make an ArcSpace from the problem or the solution, or give "
             "the problem degrees, with which each smooth, separate arc is one cell");
    std::vector<std::vector<Index>> result;
    for (const auto &cell : dof_handler.active_cell_iterators())
      {
        const Element &element = space.element(result.size());
        const FE_Arc  &scalar  = scalar_element(cell->get_fe());
        const auto    *panel   = dynamic_cast<const FE_Panel *>(&scalar);
        if (Condition(scalar.kind()).density() != element.kind() ||
            scalar.degree != degree_of(element) ||
            (panel != nullptr ? std::optional(panel->tip()) : std::nullopt) != panel_tip(element) ||
            cell->get_fe().n_components() != space.domain().n_components() ||
            !(magnitude(Planar(cell->vertex(0)[0], cell->vertex(0)[1]) -
                        element.curve().point(-1)) <= 1e-10 * element.curve().length()))
          reject(
            "cell ", result.size(), " with ", cell->get_fe().get_name(),
            " is not that of the problem, which may have been refined since the space was made");
        result.push_back(dofs_by_shape(cell));
      }
    return result;
  }

  std::vector<Index>
  free_dofs(const std::vector<std::vector<Index>> &dofs, const Discretization &space)
  {
    std::vector<Index> n_links(n_dofs(dofs));
    for_each_link(dofs, space,
                  [&](const Index dof, Index /*unknown*/, double /*factor*/) { ++n_links[dof]; });
    std::vector<Index> result(space.size(), unset);
    for_each_link(dofs, space, [&](const Index dof, const Index unknown, const double factor) {
      if (result[unknown] == unset && factor == 1 && n_links[dof] == 1)
        result[unknown] = dof;
    });
    ARCWAVE_ASSERT(std::count(result.begin(), result.end(), unset) == 0);
    return result;
  }

  void
  make_constraints(const std::vector<std::vector<Index>> &dofs,
                   const Discretization                  &space,
                   dealii::AffineConstraints<double>     &constraints)
  {
    const std::vector<Index> free = free_dofs(dofs, space);
    std::vector<bool>        is_free(n_dofs(dofs));
    for (const Index dof : free)
      is_free[dof] = true;
    for (Index dof = 0; dof < is_free.size(); ++dof)
      if (!is_free[dof])
        constraints.add_line(dof);
    for_each_link(dofs, space, [&](const Index dof, const Index unknown, const double factor) {
      if (dof != free[unknown])
        constraints.add_entry(dof, free[unknown], factor);
    });
  }
} // namespace arcwave::internal
