#include "spaces/patch.h"

#include "base/invariant.h"

namespace arcwave::internal
{
  namespace
  {
    /// With fewer, the leaves of a tree of halves need not be at one depth.
    constexpr Index fewest_elements = 3;

    DiscTree
    tree_of_elements(const Discretization &space, const Index patch_size)
    {
      // Centres count from one element, so that those of the shortest differ in map coordinates.
      std::vector<Disc> discs;
      for (Index e = 0; e < space.n_elements(); ++e)
        {
          const Curve &curve = space.element(e).curve();
          discs.push_back(
            {curve.origin() - space.element(0).curve().origin() + curve.local_point(0),
             curve.disc().radius});
        }
      Index n_leaves = 1;
      while (space.size() > patch_size * n_leaves && discs.size() >= 2 * fewest_elements * n_leaves)
        n_leaves *= 2;
      return {discs, (discs.size() + n_leaves - 1) / n_leaves};
    }

    /// For each function of a basis, its shortest member.
    std::vector<Index>
    shortest_members(const Basis &basis)
    {
      std::vector<Index>  members(basis.n_functions());
      std::vector<double> lengths(basis.n_functions(), infinity);
      for (Index member = 0; member < basis.members().size(); ++member)
        for (const Basis::Link &link : basis.members()[member].links)
          if (const double length = basis.members()[member].element->curve().length();
              length < lengths[link.function])
            {
              lengths[link.function] = length;
              members[link.function] = member;
            }
      return members;
    }
  } // namespace

  Patch::Patch(const Basis &basis)
    : n_functions(basis.n_functions())
  {
    for (const auto &[element, links] : basis.members())
      {
        members.push_back({element.get(), links, basis.series_arc().has_value()});
        for (Basis::Link &link : members.back().links)
          link.factor *= basis.active_scale(link.function);
      }
  }

  Patchwork::Patchwork(const Discretization &space, const Index patch_size)
    : tree(tree_of_elements(space, patch_size))
    , offsets{0}
  {
    const Index        first_leaf = tree.levels()[tree.levels().size() - 2];
    std::vector<Index> patch_of(space.n_elements());
    patches.resize(tree.clusters().size() - first_leaf);
    ARCWAVE_ASSERT(patches.size() == first_leaf + 1);
    for (Index patch = 0; patch < patches.size(); ++patch)
      for (Index k = tree[first_leaf + patch].begin; k < tree[first_leaf + patch].end; ++k)
        patch_of[tree.order()[k]] = patch;

    const Index                     c = space.domain().n_components();
    std::vector<std::vector<Index>> unknowns(patches.size());
    for (Index network = 0; network < space.n_networks(); ++network)
      {
        const Basis       &basis  = space.basis(network);
        std::vector<Index> owners = shortest_members(basis), places(owners.size());
        for (Index function = 0; function < owners.size(); ++function)
          {
            const Index patch = owners[function] =
              patch_of[space.first_element(network) + owners[function]];
            places[function] = patches[patch].n_functions++;
            for (Index a = 0; a < c; ++a)
              unknowns[patch].push_back(space.offset(network) + c * function + a);
          }
        for (const Patch::Member &whole : Patch(basis).members)
          for (const auto &[shape, function, factor] : whole.links)
            {
              std::vector<Patch::Member> &members = patches[owners[function]].members;
              if (members.empty() || members.back().element != whole.element)
                members.push_back({whole.element, {}, whole.is_series});
              members.back().links.push_back({shape, places[function], factor});
            }
      }
    for (const std::vector<Index> &own : unknowns)
      {
        order.insert(order.end(), own.begin(), own.end());
        offsets.push_back(order.size());
      }
  }
} // namespace arcwave::internal
