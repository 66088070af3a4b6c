#include "spaces/panels/panel.h"

#include "base/invariant.h"
#include "base/spectral/legendre.h"

namespace arcwave::internal
{
  namespace
  {
    /// The points that a kernel may add to a panel's rule before halving the panel is cheaper.
    constexpr Index most_kernel_points = 32;
  } // namespace

  Panel::Panel(Placement placement, const SourceKind kind, const Index n_modes, const int tip)
    : Element(std::move(placement),
              kind,
              {tip == 0 ? Substitution::Tips::none : Substitution::Tips::one, tip > 0 ? 1. : -1.},
              kind == SourceKind::opening ? n_modes + 1 : n_modes)
    , modes(n_modes)
  {
    ARCWAVE_ASSERT(n_modes >= 1 && n_modes <= most_modes);
  }

  double
  Panel::mode_energy(const Index mode) const
  {
    return 1 / (4 * pi * static_cast<double>(mode * (has_tip() ? 2 * mode + 1 : mode + 1)));
  }

  std::vector<double>
  Panel::tip_amplitudes() const
  {
    ARCWAVE_ASSERT(has_tip());
    // The distance from the tip is 2 |r'| v^2.
    const double        t    = substitution().side;
    const double        root = 2 * std::sqrt(magnitude(curve().velocity(t)));
    std::vector<double> values(n_shapes()), slopes(n_shapes());
    shapes(t, n_shapes(), values.data(), slopes.data());
    for (Index shape = 0; shape < n_shapes(); ++shape)
      values[shape] = (kind() == SourceKind::opening ? -t * slopes[shape] : values[shape]) / root;
    return values;
  }

  void
  Panel::shapes(const double t, const Index n, double *values, double *slopes) const
  {
    const Index n_written = kind() == SourceKind::opening ? n - 1 : n;
    ARCWAVE_ASSERT(n_written >= 1 && n_written <= modes);
    // Mode k is `height` times the polynomial of the degree `step` k in x.
    const double                       x      = has_tip() ? substitution().variable(t) : t;
    const Index                        step   = has_tip() ? 2 : 1;
    const double                       height = has_tip() ? 1 : 0.5;
    std::array<double, 2 * most_modes> p;
    legendre_polynomials(x, step * (n_written - 1) + 2, p.data());
    if (kind() == SourceKind::force)
      {
        for (Index k = 0; k < n_written; ++k)
          values[k] = height * p[step * k];
        return;
      }

    // dt / dx
    const double side = substitution().side, rate = has_tip() ? -4 * side * x : 1;
    for (const Index end : {0, 1})
      {
        const double sign = end == 0 ? -1 : 1;
        const bool   lost = has_tip() && sign == side;
        values[end]       = lost ? 0 : has_tip() ? 4 * x * x : (1 + sign * t) / 2;
        slopes[end]       = lost ? 0 : sign * height;
      }
    for (Index k = 1; k < n_written; ++k)
      {
        const Index degree = step * k;
        values[k + 1] =
          rate * height * (p[degree + 1] - p[degree - 1]) / static_cast<double>(2 * degree + 1);
        slopes[k + 1] = height * p[degree];
      }
  }

  double
  Panel::shape_degree(const double /*interval*/) const
  {
    return static_cast<double>(has_tip() ? 2 * modes : modes);
  }

  Index
  Panel::rule_size(const Integrand &integrand) const
  {
    const double kernel_modes =
      curve().bandwidth(integrand.wavenumber, integrand.distance, integrand.accuracy);
    // Far from everything, a wavy curve in short waves may need a larger rule than the largest.
    const double most = integrand.distance == infinity ? infinity : 4. * most_kernel_points;
    const auto   n = static_cast<Index>(std::ceil(std::min(kernel_modes, most))) + integrand.degree;
    return std::min(n + 1, (n + modes + 1) / 2);
  }

  Index
  Panel::largest_rule_size() const
  {
    return modes / 2 + most_kernel_points;
  }

  Index
  Panel::largest_stocked_size() const
  {
    // Only the nearest neighbours need more, and the more digits, the more modes.
    return 2 * modes + 2;
  }

  ElementRule
  Panel::make_gauss_rule(const Index n) const
  {
    // Higher modes would hold nothing but rounding, which an intensity factor magnifies.
    const Index n_kept = n_shapes() - modes + std::min(modes, n);
    if (!has_tip())
      return make_rule(GaussRule::of_size(n).t, GaussRule::of_size(n).weights, n_kept);
    // Integrands are even in v, so half of a rule of twice the size has the degree 2 n - 1 in t.
    const GaussRule    &gauss = GaussRule::of_size(2 * n);
    std::vector<double> t, weights;
    for (Index j = n; j < 2 * n; ++j)
      {
        t.push_back(substitution().parameter(gauss.t[j]));
        weights.push_back(gauss.weights[j]);
      }
    return make_rule(std::move(t), weights, n_kept);
  }
} // namespace arcwave::internal
