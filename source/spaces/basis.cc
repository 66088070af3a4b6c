#include "spaces/basis.h"

#include "base/invariant.h"

namespace arcwave::internal
{
  bool
  Basis::Member::is_alone_on_shape(const Link &link) const
  {
    return std::count_if(links.begin(), links.end(),
                         [&](const Link &other) { return other.shape == link.shape; }) == 1;
  }

  const std::vector<Basis::Tip> &
  Basis::crack_tips() const
  {
    static const std::vector<Tip> none;
    return kind() == SourceKind::opening ? free_ends : none;
  }

  std::vector<double>
  Basis::displacements(const Complex *x, const Index n_components) const
  {
    std::vector<double> result(n_functions());
    for (Index f = 0; f < result.size(); ++f)
      result[f] = displacement_factors[f] * norm_of(x + f * n_components, n_components);
    return result;
  }

  double
  Basis::largest_deformation(const Complex *x, const Index n_components) const
  {
    const std::vector<double> modes = displacements(x, n_components);
    return *std::max_element(modes.begin(), modes.end());
  }

  LocalDensity
  Basis::restrict_to(const Index    member,
                     const Complex *coefficients,
                     const Index    n_components) const
  {
    LocalDensity local{std::vector<Complex>(elements[member].element->n_shapes() * n_components),
                       n_components};
    for (const auto &[shape, function, factor] : elements[member].links)
      for (Index a = 0; a < n_components; ++a)
        local.coefficients[shape * n_components + a] +=
          factor * coefficients[function * n_components + a];
    return local;
  }

  std::pair<Index, double>
  Basis::locate(const Index arc, const double t) const
  {
    auto found = std::partition_point(elements.begin(), elements.end(), [&](const Member &member) {
      const Element::Placement &place = member.element->placement();
      return std::pair(place.arc, place.range[0]) <= std::pair(arc, t);
    });
    if (found != elements.begin() && std::prev(found)->element->placement().arc == arc)
      --found;
    ARCWAVE_ASSERT(found != elements.end() && found->element->placement().arc == arc);
    const auto [begin, end] = found->element->placement().range;
    const double own        = t >= end   ? 1 :
                              t <= begin ? -1 :
                                           (t - (begin + end) / 2) / ((end - begin) / 2);
    return {found - elements.begin(), own};
  }
} // namespace arcwave::internal
