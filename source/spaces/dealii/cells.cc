#include "spaces/dealii/cells.h"

#include "base/invariant.h"
#include "spaces/dealii/numbering.h"
#include "spaces/series/series_basis.h"

#include <arcwave/finite_elements.h>

#include <deal.II/dofs/dof_accessor.h>

#include <map>
#include <set>

namespace arcwave::internal
{
  namespace
  {
    constexpr Index unset = std::numeric_limits<Index>::max();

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
  has_cell_for_each_arc(const Domain &domain)
  {
    for (Index network = 0; network < domain.n_networks(); ++network)
      if (!SeriesBasis::can_serve(domain, network))
        return false;
    return true;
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
             " panels and series: make an ArcSpace from the problem or the solution");
    std::vector<std::vector<Index>> result;
    for (const auto &cell : dof_handler.active_cell_iterators())
      {
        const Element &element = space.element(result.size());
        const FE_Arc  &scalar  = scalar_element(cell->get_fe());
        const auto    *panel   = dynamic_cast<const FE_Panel *>(&scalar);
        if (source_kind(scalar.kind()) != element.kind() || scalar.degree != degree_of(element) ||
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
    std::map<Index, Index> n_links;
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
    const std::set<Index>    is_free(free.begin(), free.end());
    for (const std::vector<Index> &of_element : dofs)
      for (const Index dof : of_element)
        if (is_free.count(dof) == 0)
          constraints.add_line(dof);
    for_each_link(dofs, space, [&](const Index dof, const Index unknown, const double factor) {
      if (dof != free[unknown])
        constraints.add_entry(dof, free[unknown], factor);
    });
  }
} // namespace arcwave::internal
