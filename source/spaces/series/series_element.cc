#include "spaces/series/series_element.h"

#include "base/spectral/basis.h"

namespace arcwave::internal
{
  namespace
  {
    /// Stands for a rule of any size that nobody could afford.
    constexpr double unaffordable_size = 1e9;
  } // namespace

  SeriesElement::SeriesElement(const Domain &domain, const Index arc, const Index n_modes)
    : Element({domain.arcs[arc].pieces[0], domain.graph.first_edge[arc], arc, {{-1, 1}}},
              domain.density_on(arc),
              {Substitution::Tips::both, 1},
              n_modes)
  {}

  void
  SeriesElement::shapes(const double t, const Index n, double *values, double *slopes) const
  {
    // T_m, T_{m+1} and T_{m+2}.
    std::array<double, 3> T{{1, t, 2 * t * t - 1}};
    for (Index m = 0; m < n; ++m, T = {{T[1], T[2], 2 * t * T[2] - T[1]}})
      if (kind() == SourceKind::force)
        values[m] = T[0];
      else
        {
          values[m] = 0.5 * (T[0] - T[2]);
          slopes[m] = -static_cast<double>(m + 1) * T[1];
        }
  }

  double
  SeriesElement::shape_degree(const double interval) const
  {
    // The Bessel function J_m(phase) is at rounding level beyond this order.
    const double phase = static_cast<double>(n_shapes() + 2) * interval / 2;
    return phase + 10 * std::cbrt(phase) + 4;
  }

  Index
  SeriesElement::rule_size(const Integrand &integrand) const
  {
    // The rule needs to resolve the kernel, or else to be exact for its product with the density.
    const double kernel_modes =
      curve().bandwidth(integrand.wavenumber, integrand.distance, integrand.accuracy) +
      static_cast<double>(integrand.degree + 1);
    const double n =
      std::min(kernel_modes, (kernel_modes + static_cast<double>(n_shapes() + 2)) / 2 + 1);
    return n < unaffordable_size ? transform_size(static_cast<Index>(n)) :
                                   static_cast<Index>(unaffordable_size);
  }

  Index
  SeriesElement::largest_rule_size() const
  {
    // Graded rules sum the series at each of their own nodes, where this one has a transform.
    const Index n = n_shapes() + 2;
    return 2000 + n * std::min<Index>(20 + n / 5, 100);
  }

  ElementRule
  SeriesElement::make_gauss_rule(const Index n) const
  {
    return make_rule(ChebyshevNodes::of_size(n).t, std::vector(n, pi / static_cast<double>(n)),
                     std::min(n, n_shapes()));
  }

  std::array<Complex, 2>
  SeriesElement::density(const LocalDensity &local, const double t) const
  {
    const double weight = std::sqrt((1 - t) * (1 + t));
    const double factor =
      kind() == SourceKind::opening ? weight : 1 / (weight * magnitude(curve().velocity(t)));
    std::array<Complex, 2> result{};
    for (Index a = 0; a < local.n_components; ++a)
      result[a] = factor * evaluate_unweighted(kind(), &local.coefficients[a], n_shapes(),
                                               local.n_components, t);
    return result;
  }

  template <typename Visit>
  void
  SeriesElement::for_each_series(const LocalDensity &local,
                                 const bool          with_slope,
                                 Sources            &sources,
                                 const Visit        &visit) const
  {
    for (Index a = 0; a < local.n_components; ++a)
      {
        const auto series = [&](const Weighted basis) {
          return times_weight(basis, &local.coefficients[a], n_shapes(), local.n_components);
        };
        visit(series(basis_of(kind())), sources.density[a]);
        if (with_slope && kind() == SourceKind::opening)
          visit(series(Weighted::second_kind_derivative), sources.slope[a]);
      }
  }

  Sources
  SeriesElement::gauss_sources(const LocalDensity &local,
                               const Index         n,
                               const bool          with_slope) const
  {
    Sources            sources{curve().nodes(n), {}, {}};
    ChebyshevTransform transform(n);
    for_each_series(local, with_slope, sources,
                    [&](const Series &series, std::vector<Complex> &values) {
                      values.resize(n);
                      transform.sample(series.data(), series.size(), values.data());
                      for (Complex &value : values)
                        value *= pi / static_cast<double>(n);
                    });
    return sources;
  }

  void
  SeriesElement::append_strengths(const LocalDensity        &local,
                                  const std::vector<double> &t,
                                  const std::vector<double> &weights,
                                  const bool                 with_slope,
                                  Sources                   &sources) const
  {
    for_each_series(local, with_slope, sources,
                    [&](const Series &series, std::vector<Complex> &values) {
                      const std::vector<Complex> unweighted = evaluate(series, t);
                      for (Index j = 0; j < t.size(); ++j)
                        values.push_back(weights[j] * unweighted[j]);
                    });
  }
} // namespace arcwave::internal
