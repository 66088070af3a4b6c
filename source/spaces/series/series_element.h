#pragma once

#include "spaces/domain.h"
#include "spaces/element.h"

namespace arcwave::internal
{
  /// A whole smooth arc with the weighted Chebyshev modes of spectral/basis.h.
  class SeriesElement : public Element
  {
  public:
    SeriesElement(const Domain &domain, Index arc, Index n_modes);

    void
    shapes(double t, Index n, double *values, double *slopes) const override;

    double
    shape_degree(double interval) const override;

    Index
    rule_size(const Integrand &integrand) const override;

    Index
    largest_rule_size() const override;

    std::array<Complex, 2>
    density(const LocalDensity &local, double t) const override;

    Sources
    gauss_sources(const LocalDensity &local, Index n, bool with_slope) const override;

    void
    append_strengths(const LocalDensity        &local,
                     const std::vector<double> &t,
                     const std::vector<double> &weights,
                     bool                       with_slope,
                     Sources                   &sources) const override;

  private:
    ElementRule
    make_gauss_rule(Index n) const override;

    /// Calls `visit(series, strengths)` with the Chebyshev series of each component's values or
    /// slopes, and the place where its samples belong.
    template <typename Visit>
    void
    for_each_series(const LocalDensity &local,
                    bool                with_slope,
                    Sources            &sources,
                    const Visit        &visit) const;
  };
} // namespace arcwave::internal
