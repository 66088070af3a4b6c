#include "spaces/panels/twins.h"

namespace arcwave::internal
{
  namespace
  {
    /// Of the length. With ends further apart, too little cancels to be worth knowing.
    constexpr double largest_offset = 0.05;

    /// Springs would hold the sliver.
    bool
    can_be_twin(const Domain &domain, const Element &element)
    {
      return element.curve().max_acceleration() == 0 &&
             element.substitution().tips == Substitution::Tips::none &&
             domain.condition(element.placement().edge).stiffness.is_zero();
    }

    std::optional<Twin>
    as_twin(const Element &own, const Element &other, const Index member)
    {
      const Curve &a = own.curve(), &b = other.curve();
      const bool   is_reversed = dot(a.velocity(0), b.velocity(0)) < 0;
      double       along = 0, across = 0;
      for (const double t : {-1., 1.})
        {
          const Planar offset =
            (b.origin() - a.origin() + b.local_point(is_reversed ? -t : t) - a.local_point(t)) /
            (2. * a.velocity(0));
          along  = std::max(along, std::abs(offset.real()));
          across = std::max(across, std::abs(offset.imag()));
        }
      if (!(std::max(along, across) < largest_offset))
        return {};
      // Mode n stretches the sliver with an energy of n times its width. What does not match counts
      // in full.
      const auto n = static_cast<double>(std::max(own.n_shapes(), other.n_shapes()));
      return Twin{member, is_reversed, std::min(std::sqrt(n * across + square(n * along)), 1.)};
    }
  } // namespace

  std::vector<std::optional<Twin>>
  find_twins(const Domain &domain, const std::vector<Basis::Member> &members)
  {
    // By their places along a direction that maps do not favour.
    const Planar                          direction = std::polar(1., 1.);
    std::vector<std::pair<double, Index>> sorted;
    for (Index k = 0; k < members.size(); ++k)
      if (const Curve &curve = members[k].element->curve();
          can_be_twin(domain, *members[k].element))
        sorted.emplace_back(dot(direction, curve.origin() - members[0].element->curve().origin() +
                                             curve.local_point(0)),
                            k);
    std::sort(sorted.begin(), sorted.end());

    std::vector<std::optional<Twin>> twins(members.size());
    for (Index i = 0; i < sorted.size(); ++i)
      {
        const auto [place, k] = sorted[i];
        const Element &own    = *members[k].element;
        const double   last   = place + 2 * largest_offset * own.curve().length();
        for (Index j = i + 1; j < sorted.size() && sorted[j].first < last && !twins[k]; ++j)
          if (const Index other = sorted[j].second; !twins[other])
            if (const std::optional<Twin> twin = as_twin(own, *members[other].element, other))
              {
                twins[k]     = twin;
                twins[other] = {k, twin->is_reversed, twin->softness};
              }
      }
    return twins;
  }
} // namespace arcwave::internal
