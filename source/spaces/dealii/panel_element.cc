#include "base/errors.h"
#include "spaces/domain.h"
#include "spaces/panels/panel.h"

#include <arcwave/finite_elements.h>

namespace arcwave
{
  using internal::Panel;
  using internal::reject;

  namespace
  {
    unsigned int
    checked_n_shapes(const ArcKind kind, const unsigned int degree, const int tip)
    {
      if (degree >= Panel::most_modes || std::abs(tip) > 1)
        reject("a panel has a degree below ", Panel::most_modes, " and a tip of -1, 0 or 1, not ",
               degree, " and ", tip);
      return degree + (kind == ArcKind::crack ? 2 : 1);
    }
  } // namespace

  FE_Panel::FE_Panel(const ArcKind kind, const unsigned int degree, const int tip)
    : FE_Arc(kind, degree, checked_n_shapes(kind, degree, tip))
    , tip_end(tip)
  {}

  int
  FE_Panel::tip() const
  {
    return tip_end;
  }

  std::string
  FE_Panel::get_name() const
  {
    return internal::concatenate("FE_Panel(", kind() == ArcKind::crack ? "crack," : "rigid,",
                                 degree, ",", tip_end, ")");
  }

  std::unique_ptr<dealii::FiniteElement<1, 2>>
  FE_Panel::clone() const
  {
    return std::make_unique<FE_Panel>(kind(), degree, tip_end);
  }

  std::vector<FE_Arc::Mode>
  FE_Panel::modes(const double x, const double divisor) const
  {
    // Shapes do not depend on where the panel lies.
    const Panel         panel({}, internal::Condition(kind()).density(), degree + 1, tip_end);
    std::vector<double> values(n_dofs_per_cell()),
      slopes(n_dofs_per_cell(), kind() == ArcKind::rigid ? std::nan("") : 0);
    panel.shapes(2 * x - 1, values.size(), values.data(), slopes.data());

    // Near a tip, sqrt(1 - t^2) is half of the rate.
    const double      exact = panel.substitution().rate(panel.substitution().variable(2 * x - 1));
    const double      rate  = exact > 0 ? exact : 2 * divisor;
    std::vector<Mode> result(values.size());
    for (std::size_t i = 0; i < result.size(); ++i)
      result[i] = {exact == 0 && kind() == ArcKind::crack ? 0 : values[i] / rate,
                   2 * slopes[i] / rate};
    return result;
  }

  dealii::UpdateFlags
  FE_Panel::requires_update_flags(const dealii::UpdateFlags flags) const
  {
    if (kind() == ArcKind::rigid && (flags & dealii::update_gradients) != 0)
      reject(get_name(), " has values, but no gradients");
    return FE_Arc::requires_update_flags(flags);
  }
} // namespace arcwave
